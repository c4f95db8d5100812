package equistim.internal.rtl;

import equistim.error.BadInputException;
import equistim.internal.circuit.Circuit;
import equistim.internal.files.Cache;
import equistim.internal.limits.Budget;
import equistim.internal.rtl.elaborate.Elaboration;
import equistim.internal.rtl.elaborate.Slang;
import equistim.internal.rtl.elaborate.Tree;
import equistim.internal.rtl.lower.Logic;
import equistim.internal.rtl.lower.Lowering;
import equistim.internal.rtl.name.Assembly;
import equistim.internal.rtl.sources.MemoryImages;
import equistim.internal.rtl.sources.RtlOptions;
import equistim.internal.rtl.sources.SourceFiles;
import equistim.internal.rtl.yosys.Sources;
import equistim.internal.rtl.yosys.Yosys;
import equistim.internal.rtl.yosys.YosysReader;
import equistim.internal.text.Text;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The way from files to a circuit. */
public final class RtlReader {
  /** A circuit, and a hash of the content of its files. */
  public record Result(Circuit circuit, String hash) {}

  private static final Pattern CHECKS = Pattern.compile("(?i)assume|assert|cover|restrict");
  private static final Pattern ASSUMES = Pattern.compile("\\b(assume|restrict)\\b");
  private static final Pattern FOR_SIMULATORS =
      Pattern.compile("SYNTHESIS|(translate|synthesis)_off");
  private static final Pattern FOR_PROVERS = Pattern.compile("FORMAL");

  /** slang has given up on a loop or a recursion, with which Yosys would go on for ever. */
  private static final Pattern ENDLESS = Pattern.compile("(hit|exceeded) maximum");

  /** There is no slang on this machine. */
  private static final class NoSlang extends RuntimeException {}

  private final RtlOptions options;
  private final Cache cache;
  private final Budget budget;
  private final Consumer<String> warnings;
  private @Nullable Slang slang;

  public RtlReader(RtlOptions options, Cache cache, Budget budget, Consumer<String> warnings) {
    this.options = options;
    this.cache = cache;
    this.budget = budget;
    Set<String> given = new HashSet<>();
    this.warnings =
        text -> {
          if (given.add(text)) {
            warnings.accept(text);
          }
        };
  }

  public Result read() {
    Optional<Path> named = Yosys.named();
    if (named.isPresent() && !Yosys.hasSlang(named.get(), cache, budget)) {
      return withYosys(named.get(), "EQUISTIM_YOSYS names one that has no slang");
    }
    try {
      return withSlang();
    } catch (NoSlang e) {
      return withYosys(
          Yosys.present()
              .or(() -> Yosys.install(budget, warnings))
              .orElseThrow(
                  () ->
                      new BadInputException(
                          "reading Verilog needs slang, and there is none\n"
                              + "  run pip install 'pyslang==12.*', or name a Python that has it in"
                              + " EQUISTIM_SLANG")),
          "there is no slang; run pip install 'pyslang==12.*'");
    } catch (Elaboration.Rejected rejected) {
      return despite(String.valueOf(rejected.getMessage()));
    }
  }

  private Result withSlang() {
    SourceFiles sources = new SourceFiles(options);
    Elaboration elaboration = new Elaboration(sources, this::slang, cache, budget);
    MemoryImages images = new MemoryImages(options);
    Tree tree = elaboration.tree(Elaboration.View.DESIGN, options.top());
    Logic logic = new Logic("the module " + Text.quote(tree.top()), budget);
    Lowering design = new Lowering(tree, logic, null, images, budget, this::warnOfDesign);
    for (Tree view : guardedViews(sources, elaboration, tree.top())) {
      int known = logic.checks.size();
      Set<String> places = logic.checks.stream().map(RtlReader::key).collect(Collectors.toSet());
      new Lowering(view, logic, design, images, budget, this::warnOfDesign);
      logic
          .checks
          .subList(known, logic.checks.size())
          .removeIf(check -> places.contains(key(check)));
    }
    return new Result(
        new Assembly(design, logic, options, warnings).circuit(images.copies()),
        sources.hash(images.texts()));
  }

  /**
   * The source with the code that hides from a synthesiser. Only its checks are taken, with the
   * registers that they read: the rest is not in the design that the testbench runs.
   */
  private List<Tree> guardedViews(SourceFiles sources, Elaboration elaboration, String top) {
    List<Elaboration.View> views = new ArrayList<>();
    if (sources.mention(CHECKS) && sources.mention(FOR_SIMULATORS)) {
      views.add(Elaboration.View.SIMULATION);
    }
    if (sources.mention(CHECKS)
        && sources.mention(FOR_PROVERS)
        && !options.defines().containsKey("FORMAL")) {
      views.add(Elaboration.View.FORMAL);
    }
    if (views.size() > 1) {
      try {
        return List.of(elaboration.tree(Elaboration.View.EVERYTHING, top));
      } catch (Elaboration.Rejected | BadInputException e) {
        // One of the two may still be readable.
      }
    }
    List<Tree> trees = new ArrayList<>();
    for (Elaboration.View view : views) {
      try {
        trees.add(elaboration.tree(view, top));
      } catch (Elaboration.Rejected | BadInputException e) {
        if (options.assumes() && sources.mention(ASSUMES)) {
          warnings.accept(
              "any assumptions under "
                  + (view == Elaboration.View.FORMAL
                      ? "`ifdef FORMAL"
                      : "`ifndef SYNTHESIS or translate_off")
                  + " are left out, because that code cannot be read: "
                  + String.valueOf(e.getMessage()).lines().findFirst().orElse(""));
        }
      }
    }
    return trees;
  }

  private void warnOfDesign(String text) {
    if (options.assumes() || !text.startsWith("the assume at ")) {
      warnings.accept(text);
    }
  }

  private static String key(Logic.Clocked check) {
    return check.scope() + " " + check.check().kind() + " " + check.check().source();
  }

  /** Yosys takes some code that is not Verilog, such as a procedural assignment to a wire. */
  private Result despite(String errors) {
    if (ENDLESS.matcher(errors).find()) {
      throw new BadInputException(errors);
    }
    try {
      return withYosys(
          Yosys.present().orElseThrow(() -> new BadInputException(errors)),
          "slang rejects it: " + errors);
    } catch (BadInputException e) {
      throw new BadInputException(errors);
    }
  }

  private Result withYosys(Path yosys, String reason) {
    Sources sources = new Sources(options, budget);
    List<String> later = new ArrayList<>();
    Circuit circuit = YosysReader.read(options, sources, yosys, cache, budget, later::add);
    warnings.accept(
        "Yosys reads this design, as a synthesiser would and not as a simulator, because "
            + reason);
    later.forEach(warnings);
    return new Result(circuit, sources.hash());
  }

  private Slang slang() {
    if (slang == null) {
      slang = Slang.locate(budget, warnings).orElseThrow(NoSlang::new);
    }
    return slang;
  }
}
