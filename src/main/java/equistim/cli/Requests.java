package equistim.cli;

import equistim.DesignFiles;
import equistim.Engine;
import equistim.Equistim;
import equistim.Format;
import equistim.Goals;
import equistim.Output;
import equistim.Scenario;
import equistim.Selection;
import equistim.Uvm;
import equistim.Warmup;
import equistim.internal.text.Text;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Turns options into the API's objects. */
final class Requests {
  private static final Pattern SHARD = Pattern.compile("(\\d{1,9})/(\\d{1,9})");

  private final Arguments arguments;

  Requests(Arguments arguments) {
    this.arguments = arguments;
  }

  Equistim.Builder settings() {
    Equistim.Builder builder = Equistim.builder();
    // For close, the limit ends the search. This one only catches reading or writing that hangs.
    arguments
        .duration(Flag.TIME_LIMIT)
        .map(
            limit ->
                arguments.command() == Command.CLOSE ? limit.multipliedBy(2).plusMinutes(2) : limit)
        .ifPresent(builder::timeLimit);
    arguments.bytes(Flag.MEMORY_LIMIT).ifPresent(builder::memoryLimit);
    if (arguments.has(Flag.THREADS)) {
      builder.threads((int) arguments.number(Flag.THREADS, 1, 1024));
    }
    if (arguments.has(Flag.CACHE) || arguments.has(Flag.SLURM)) {
      builder.cache(
          arguments.has(Flag.CACHE)
              ? arguments.path(Flag.CACHE)
              : arguments.path(Flag.OUT).resolve("cache"));
    }
    return builder;
  }

  DesignFiles design() {
    DesignFiles design =
        DesignFiles.of().resetCycles(arguments.number(Flag.RESET_CYCLES, 1, Long.MAX_VALUE));
    paths(Flag.FILE_LIST).forEach(design::fileList);
    for (String word : arguments.operands()) {
      if (word.matches("(?is)\\+(incdir|define|libext)\\+.*")) {
        design.plusArgument(word);
      } else {
        design.file(Arguments.path(word));
      }
    }
    paths(Flag.LIBRARY_FILE).forEach(design::libraryFile);
    paths(Flag.LIBRARY_FOLDER).forEach(design::libraryFolder);
    design.assumptions(arguments.isOn(Flag.DESIGN_ASSUMPTIONS));
    paths(Flag.INCLUDE).forEach(design::include);
    arguments.all(Flag.DEFINE).forEach(design::define);
    arguments.all(Flag.PARAMETER).forEach(design::parameter);
    listed(Flag.RESET).forEach(design::reset);
    arguments.optional(Flag.TOP).ifPresent(design::top);
    arguments.all(Flag.BUS).forEach(design::bus);
    arguments.all(Flag.CLOCK).forEach(design::clock);
    return design;
  }

  Scenario scenario() {
    Scenario scenario =
        Scenario.ofCycles(arguments.number(Flag.CYCLES, 0, Long.MAX_VALUE))
            .engine(arguments.choice(Flag.ENGINE, arguments.text(Flag.ENGINE), Engine.values()))
            .bestEffort(arguments.has(Flag.BEST_EFFORT))
            .reduce(arguments.isOn(Flag.REDUCE));
    paths(Flag.CONSTRAINTS).forEach(scenario::constraints);
    arguments.all(Flag.INIT).forEach(scenario::init);
    arguments.all(Flag.ASSUME).forEach(scenario::assume);
    arguments.all(Flag.TARGET).forEach(scenario::target);
    arguments.all(Flag.COVER).forEach(scenario::cover);
    arguments.all(Flag.WEIGHT).forEach(scenario::weight);
    listed(Flag.OBSERVE).forEach(scenario::observe);
    arguments.all(Flag.DRIVER).forEach(scenario::driver);
    if (arguments.has(Flag.IDLE) || arguments.has(Flag.UVM_PINS)) {
      scenario.idle(arguments.optional(Flag.IDLE).orElse("auto"));
    }
    listed(Flag.FOCUS).forEach(scenario::focus);
    paths(Flag.STATE).forEach(scenario::state);
    if (Stream.of(Flag.WARMUP, Flag.WARMUP_SCOPE, Flag.WARMUP_CYCLES, Flag.WARMUP_UNTIL)
        .anyMatch(arguments::has)) {
      Warmup warmup = Warmup.from(arguments.path(Flag.WARMUP));
      arguments.optional(Flag.WARMUP_SCOPE).ifPresent(warmup::scope);
      arguments.optional(Flag.WARMUP_UNTIL).ifPresent(warmup::until);
      scenario.warmup(
          arguments.has(Flag.WARMUP_CYCLES)
              ? warmup.cycles(arguments.number(Flag.WARMUP_CYCLES, 0, Long.MAX_VALUE))
              : warmup);
    }
    return scenario;
  }

  Goals goals() {
    Goals goals =
        Goals.all()
            .seed(arguments.number(Flag.SEED, Long.MIN_VALUE, Long.MAX_VALUE))
            .tracesPerGoal((int) arguments.number(Flag.TRACES_PER_GOAL, 1, 10_000));
    listed(Flag.GOALS).forEach(goals::kinds);
    listed(Flag.GOALS_IN).forEach(goals::in);
    paths(Flag.EXCLUDE).forEach(goals::exclude);
    paths(Flag.SEEN).forEach(pattern -> Wildcards.expand(pattern).forEach(goals::seen));
    arguments.optional(Flag.SEEN_SCOPE).ifPresent(goals::seenScope);
    if (arguments.has(Flag.SHARD)) {
      Matcher shard = SHARD.matcher(arguments.text(Flag.SHARD));
      if (!shard.matches()
          || Integer.parseInt(shard.group(1)) >= Integer.parseInt(shard.group(2))) {
        throw Arguments.usage(
            "--shard takes I/K with I from 0 to K-1, not "
                + Text.quote(arguments.text(Flag.SHARD)));
      }
      goals.shard(Integer.parseInt(shard.group(1)), Integer.parseInt(shard.group(2)));
    }
    return goals;
  }

  /** The tasks of a Slurm array; 0 for none. */
  int shards() {
    return arguments.has(Flag.SLURM) ? (int) arguments.number(Flag.SLURM, 1, 1_000_000) : 0;
  }

  private enum Recover {
    AUTO,
    SAT
  }

  Selection selection() {
    return Selection.of(arguments.number(Flag.TRACES, 1, Long.MAX_VALUE / 2))
        .first(arguments.number(Flag.FIRST_TRACE, 0, Long.MAX_VALUE / 2))
        .seed(arguments.number(Flag.SEED, Long.MIN_VALUE, Long.MAX_VALUE))
        .recoverWithSat(
            arguments.choice(Flag.RECOVER, arguments.text(Flag.RECOVER), Recover.values())
                == Recover.SAT);
  }

  List<Format> formats() {
    String list = arguments.text(Flag.EMIT);
    return list.equalsIgnoreCase("none")
        ? List.of()
        : Arrays.stream(list.split(",", -1))
            .map(word -> arguments.choice(Flag.EMIT, word, Format.values()))
            .toList();
  }

  Output output() {
    Uvm uvm =
        arguments
            .optional(Flag.UVM_ITEM)
            .map(Uvm::withItem)
            .orElseGet(Uvm::standAlone)
            .responses(arguments.isOn(Flag.UVM_RESPONSES))
            .driverWaitsForEdge(arguments.number(Flag.UVM_DRIVER_DELAY, 0, 1) == 1);
    arguments.optional(Flag.UVM_PREFIX).ifPresent(uvm::prefix);
    arguments.optional(Flag.UVM_PROBE).ifPresent(uvm::probe);
    arguments.optional(Flag.UVM_BASE).ifPresent(uvm::baseSequence);
    arguments.optional(Flag.UVM_MOMENT).ifPresent(uvm::moment);
    listed(Flag.UVM_PINS).forEach(uvm::pins);
    listed(Flag.UVM_SEQUENCER).forEach(uvm::sequencer);
    listed(Flag.UVM_PACKAGE).forEach(uvm::importing);
    for (String pair : listed(Flag.UVM_MAP)) {
      int equals = pair.lastIndexOf('=');
      if (equals < 0) {
        throw Arguments.usage("--uvm-map takes PORT=FIELD, not " + Text.quote(pair));
      }
      uvm.field(pair.substring(0, equals), pair.substring(equals + 1));
    }
    Output output =
        Output.to(arguments.path(Flag.OUT)).formats(formats().toArray(Format[]::new)).uvm(uvm);
    paths(Flag.TEMPLATES).forEach(output::templates);
    return output;
  }

  private List<Path> paths(Flag flag) {
    return arguments.all(flag).stream().map(Arguments::path).toList();
  }

  private List<String> listed(Flag flag) {
    return arguments.all(flag).stream()
        .flatMap(list -> Arrays.stream(list.split(",", -1)))
        .map(String::strip)
        .toList();
  }
}
