package equistim.internal.close;

import equistim.error.BadInputException;
import equistim.internal.circuit.AigBuilder;
import equistim.internal.circuit.Check;
import equistim.internal.circuit.Problem;
import equistim.internal.circuit.Rtl;
import equistim.internal.circuit.Structure;
import equistim.internal.constrain.Constraint;
import equistim.internal.files.TextFile;
import equistim.internal.flow.Task;
import equistim.internal.flow.Watched;
import equistim.internal.limits.Budget;
import equistim.internal.text.Text;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** All the goals and assertions of a task, and the problem whose literals they are. */
public record Aims(Problem problem, List<Aim> all) {
  public static final List<String> KINDS =
      List.of(Aim.COVER, Aim.STATE, Aim.ARC, Aim.ARM, Aim.ASSERT);

  /** Takes the covers and assertions among the constraints. */
  public static Aims of(Task task, List<Constraint> constraints, Budget budget) {
    Watched watched = Watched.of(task, constraints, true);
    Rtl rtl = task.circuit().rtl();
    Structure structure = rtl == null ? Structure.NONE : rtl.structure();
    AigBuilder aig = new AigBuilder("the goals", watched.problem().aig());
    List<Aim> all = new ArrayList<>();
    watched
        .events()
        .forEach(
            event ->
                all.add(
                    new Aim(
                        event.kind() == Check.Kind.COVER ? Aim.COVER : Aim.ASSERT,
                        event.name(),
                        event.scope(),
                        event.source(),
                        "",
                        event.literal(),
                        false)));
    all.addAll(
        new Machines(task.circuit(), watched.problem(), aig, budget).aims(structure.choices()));
    structure
        .arms()
        .forEach(
            arm ->
                all.add(
                    new Aim(
                        Aim.ARM,
                        arm.scope() + arm.keyword() + "@" + arm.source(),
                        arm.scope(),
                        arm.source(),
                        arm.keyword(),
                        arm.taken(),
                        arm.clocked())));
    Map<String, Integer> uses = new HashMap<>();
    all.replaceAll(
        aim -> {
          String name = withoutFolders(aim);
          int use = uses.merge(name, 1, Integer::sum);
          return aim.named(use == 1 ? name : name + "#" + use);
        });
    return new Aims(
        Watched.extended(
            watched.problem(),
            aig.build(),
            watched.problem().registers(),
            watched.problem().target()),
        List.copyOf(all));
  }

  /** Which of them the options choose. An empty list chooses all. */
  Predicate<Aim> chosen(
      List<String> kinds,
      List<String> instances,
      List<Path> exclusions,
      Consumer<String> warnings) {
    for (String kind : kinds) {
      if (!KINDS.contains(kind)) {
        throw new BadInputException(
            "--goals takes "
                + String.join(", ", KINDS)
                + "; not "
                + Text.quote(kind)
                + Text.didYouMean(kind, KINDS));
      }
    }
    Predicate<Aim> within = aim -> instances.isEmpty();
    for (String instance : instances) {
      Predicate<String> path = glob(instance + ".*");
      if (all.stream().map(Aim::scope).noneMatch(path)) {
        throw new BadInputException(
            "--goals-in: there is no goal in an instance named "
                + Text.quote(instance)
                + Text.didYouMean(
                    instance,
                    all.stream()
                        .map(aim -> aim.scope().replaceFirst("\\.$", ""))
                        .distinct()
                        .toList()));
      }
      within = within.or(aim -> path.test(aim.scope()));
    }
    Predicate<Aim> chosen = within.and(aim -> kinds.isEmpty() || kinds.contains(aim.kind()));
    List<Predicate<String>> excluded =
        exclusions.stream().flatMap(file -> exclusions(file, warnings).stream()).toList();
    return chosen.and(aim -> excluded.stream().noneMatch(pattern -> matches(pattern, aim)));
  }

  /** A line is a pattern for a goal's name, or for its file and line. */
  private List<Predicate<String>> exclusions(Path file, Consumer<String> warnings) {
    List<Predicate<String>> patterns = new ArrayList<>();
    TextFile.Lines lines = TextFile.read(file).lines();
    for (String line = lines.next(); line != null; line = lines.next()) {
      String text = line.replaceFirst("(^|\\s)(#|//).*", "").replace('\u00a0', ' ').strip();
      Predicate<String> pattern = glob(text);
      if (!text.isEmpty() && all.stream().noneMatch(aim -> matches(pattern, aim))) {
        warnings.accept(file + ":" + lines.number() + ": no goal matches " + Text.quote(text));
      } else if (!text.isEmpty()) {
        patterns.add(pattern);
      }
    }
    return patterns;
  }

  private static boolean matches(Predicate<String> pattern, Aim aim) {
    return pattern.test(aim.name())
        || pattern.test(aim.source())
        || pattern.test(new File(aim.source()).getName());
  }

  /** A name must not depend on the folder in which a command is given. */
  private static String withoutFolders(Aim aim) {
    return aim.name().endsWith("@" + aim.source())
        ? aim.name().substring(0, aim.name().length() - aim.source().length())
            + new File(aim.source()).getName()
        : aim.name();
  }

  private static Predicate<String> glob(String text) {
    return Pattern.compile(
            Arrays.stream(text.split("\\*+", -1))
                .map(Pattern::quote)
                .collect(Collectors.joining(".*")))
        .asMatchPredicate();
  }
}
