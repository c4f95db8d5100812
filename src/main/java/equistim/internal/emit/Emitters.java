package equistim.internal.emit;

import equistim.error.BadInputException;
import equistim.internal.bus.Suggestions;
import equistim.internal.bus.Transfers;
import equistim.internal.circuit.Circuit;
import equistim.internal.circuit.Layout;
import equistim.internal.circuit.Name;
import equistim.internal.circuit.Recorder;
import equistim.internal.circuit.Rtl;
import equistim.internal.circuit.Stimulus;
import equistim.internal.engine.search.Spread;
import equistim.internal.files.Io;
import equistim.internal.flow.Audit;
import equistim.internal.flow.Stimuli;
import equistim.internal.flow.UnknownGoals;
import equistim.internal.limits.Budget;
import equistim.internal.report.Report;
import equistim.internal.text.Text;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Streams stimuli into the files of the chosen formats. */
public final class Emitters {
  private Emitters() {}

  /** Refuses what no stimuli could be written with. */
  public static void check(UvmOptions uvm, Circuit circuit) {
    UvmEmitter.check(uvm, circuit);
  }

  /** Refuses formats that the design has nothing for. */
  public static void check(List<String> formats, Circuit circuit) {
    if (formats.contains("cocotb")) {
      CocotbEmitter.check(circuit);
    }
    if (formats.contains("transactions") && circuit.buses().isEmpty()) {
      List<String> fitting = Suggestions.of(circuit);
      throw new BadInputException(
          "--emit transactions lists the transfers on buses, and no --bus names one"
              + (fitting.isEmpty()
                  ? ""
                  : "\n  the design's ports fit " + Suggestions.spell(fitting)));
    }
  }

  /** What the stimuli showed. They have a spread if they come from a search. */
  record Findings(Optional<Spread.Figures> spread, List<Audit.Failure> failures) {}

  static Findings emit(
      Run run,
      List<String> formats,
      OutputFolder folder,
      Supplier<Templates> templates,
      Budget budget,
      Consumer<String> warnings) {
    Circuit circuit = run.task().circuit();
    check(formats, circuit);
    int[] written =
        formats.isEmpty()
            ? circuit.inputs()
            : formats.contains("csv")
                ? run.task().layout().recordedLiterals()
                : Layout.of(circuit).literals();
    boolean searched = !run.compiled().plan().isUniform();
    int[] measured = searched ? run.task().shown() : new int[0];
    Spread spread =
        new Spread(IntStream.range(written.length, written.length + measured.length).toArray());
    UnknownGoals unknown = new UnknownGoals(run.task(), budget, warnings);
    List<String> listings = listings(formats, circuit);
    Transfers transfers =
        listings.isEmpty()
            ? null
            : new Transfers(circuit, run.task().opening().history()::waveforms);
    int[] ports = transfers == null ? new int[0] : transfers.probes();
    int[] items = run.task().constrained().agents().literals();
    Audit audit = Audit.of(run.task(), budget);
    int[] audited = audit == null ? new int[0] : audit.probes();
    Recorder.Probes probes =
        new Recorder.Probes(
            Stream.of(written, measured, unknown.probes(), items, audited, ports)
                .flatMapToInt(Arrays::stream)
                .toArray(),
            formats.contains("vcd"));
    try (Stimuli stimuli = new Stimuli(run.compiled(), run.draws(), probes, budget)) {
      List<Emitter> emitters = new ArrayList<>();
      if (!formats.isEmpty()) {
        Context context = new Context(run, folder, templates, budget);
        emitters.addAll(start(context, formats));
        emitters.addAll(
            ItemEmitter.start(
                context,
                formats,
                probes.literals().length - ports.length - audited.length - items.length));
        if (transfers != null) {
          for (String place : listings) {
            emitters.add(
                new TransactionEmitter(
                    context, place, transfers, probes.literals().length - ports.length));
          }
        }
      }
      while (stimuli.hasNext()) {
        Stimulus stimulus = stimuli.next();
        unknown.check(stimulus, written.length + measured.length);
        if (audit != null) {
          audit.add(stimulus, probes.literals().length - ports.length - audited.length);
        }
        if (searched) {
          spread.add(stimulus.waveform().before().values());
        }
        for (Emitter emitter : emitters) {
          emitter.trace(stimulus);
        }
      }

      return new Findings(
          searched ? Optional.of(spread.figures()) : Optional.empty(),
          audit == null ? List.of() : audit.failures());
    } catch (IOException e) {
      throw Io.failure("write to", folder.path(), e);
    }
  }

  /** The folders that get a list of the transfers. */
  private static List<String> listings(List<String> formats, Circuit circuit) {
    return formats.stream()
        .filter(format -> format.matches("transactions|cocotb") && !circuit.buses().isEmpty())
        .map(format -> format.equals("cocotb") ? CocotbEmitter.FOLDER : "")
        .toList();
  }

  private static List<Emitter> start(Context context, List<String> formats) throws IOException {
    if (context.circuit.rtl() == null
        && !Collections.disjoint(formats, Set.of("sv", "uvm", "handover", "cocotb"))) {
      new NetlistModule(context).write();
    }
    List<Emitter> emitters = new ArrayList<>();
    if (formats.contains("sv") || formats.contains("vectors")) {
      emitters.add(new VectorEmitter(context, ""));
    }
    for (String format : formats) {
      switch (format) {
        case "vcd" -> emitters.add(new VcdEmitter(context));
        case "sv" -> testbench(context);
        case "uvm" -> emitters.add(UvmEmitter.start(context));
        case "handover" -> UvmEmitter.writeHandOver(context);
        case "cocotb" -> {
          emitters.add(CocotbEmitter.start(context));
          images(context, CocotbEmitter.FOLDER);
        }
        case "csv" -> emitters.add(new CsvEmitter(context));
        case "aiw" -> emitters.add(new WitnessEmitter(context));
        case "report" ->
            context.write(
                "report.html",
                "report.html.ftl",
                Map.of(
                    "report",
                    Report.variables(
                        context.task,
                        context.run.compiled(),
                        context.run.draws(),
                        context.budget)));
        case "vectors", "transactions" -> {}
        default -> throw new IllegalArgumentException("no emitter for " + format);
      }
    }
    return emitters;
  }

  private static void testbench(Context context) throws IOException {
    List<String> unwritable =
        context.layout.registers().stream()
            .map(column -> column.word().name())
            .filter(name -> !context.circuit.isAddressable(name))
            .map(Name::path)
            .distinct()
            .toList();
    if (context.task.opening().deposits() && !unwritable.isEmpty()) {
      throw new BadInputException(
          "--emit sv must write the registers to reach this start, and cannot name "
              + Text.some(unwritable, 4)
              + "\n  name the generate blocks, or use a --target that leads there");
    }
    context.write("tb.sv", "tb.sv.ftl", Map.of());
    images(context, "");
  }

  /** A bench runs in its own folder, so the design's memory images must be there too. */
  private static void images(Context context, String folder) throws IOException {
    Rtl rtl = context.circuit.rtl();
    for (Map.Entry<String, String> image :
        (rtl == null ? Map.<String, String>of() : rtl.images()).entrySet()) {
      if (!context.folder.isForeign(folder + image.getKey())) {
        try (Writer out = context.folder.create(folder + image.getKey())) {
          out.write(image.getValue());
        }
      }
    }
  }
}
