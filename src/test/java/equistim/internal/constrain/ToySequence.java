package equistim.internal.constrain;

import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A random sequence over the bits l0, l1 and so on, with its meaning written out directly: the
 * cycles just after each match that starts in a given one. Beyond the end of a trace every
 * condition holds.
 */
record ToySequence(String text, BiFunction<List<Integer>, Integer, Set<Integer>> ends) {
  private static final int BEYOND = 60;

  static ToySequence random(Random random, int latches, int depth) {
    ToySequence atom = atom(random, latches);
    if (depth == 0) {
      return atom;
    }
    ToySequence a = random(random, latches, random.nextInt(depth));
    ToySequence b = random(random, latches, depth - 1);
    int least = random.nextInt(3);
    int most = least + random.nextInt(3);
    return switch (random.nextInt(8)) {
      case 0 -> delay(a, "##" + least, least, least, b);
      case 1, 2 -> delay(a, "##[" + least + ":" + most + "]", least, most, b);
      case 3 -> delay(a, "##[1:$]", 1, 12, b);
      case 4 -> repeated(b, "[*" + (least + 1) + ":" + (most + 1) + "]", least + 1, most + 1);
      case 5 ->
          repeated(
              new ToySequence(atom.text, (trace, start) -> firstAfter(atom, trace, start)),
              "[->" + (least + 1) + "]",
              least + 1,
              least + 1);
      case 6 ->
          new ToySequence(
              "(" + atom.text + " throughout " + b.text + ")",
              (trace, start) ->
                  b.from(trace, start).stream()
                      .filter(
                          end ->
                              IntStream.range(start, end)
                                  .allMatch(cycle -> !atom.from(trace, cycle).isEmpty()))
                      .collect(Collectors.toSet()));
      default ->
          new ToySequence(
              "(" + a.text + " or " + b.text + ")",
              (trace, start) -> union(Stream.of(a.from(trace, start), b.from(trace, start))));
    };
  }

  /** Two sequences under an operator that runs them side by side, or one cut to its first match. */
  static ToySequence combined(Random random, int latches) {
    ToySequence a = random(random, latches, random.nextInt(2));
    ToySequence b = random(random, latches, 1 + random.nextInt(2));
    String operator = List.of("and", "intersect", "within", "first_match").get(random.nextInt(4));
    ToySequence both =
        new ToySequence(
            operator.equals("first_match")
                ? "first_match(" + b.text + ")"
                : "(" + a.text + " " + operator + " " + b.text + ")",
            (trace, start) -> {
              Stream<Integer> ends = b.from(trace, start).stream();
              Set<Integer> others = a.from(trace, start);
              return (switch (operator) {
                    case "and" ->
                        ends.flatMap(end -> others.stream().map(other -> Math.max(end, other)));
                    case "intersect" -> ends.filter(others::contains);
                    case "within" ->
                        ends.filter(
                            end ->
                                IntStream.range(start, end)
                                    .anyMatch(
                                        from ->
                                            a.from(trace, from).stream()
                                                .anyMatch(to -> to <= end)));
                    default -> ends.sorted().limit(1);
                  })
                  .collect(Collectors.toSet());
            });
    return random.nextBoolean() ? both : delay(both, "##[0:1]", 0, 1, atom(random, latches));
  }

  static ToySequence atom(Random random, int latches) {
    int bit = random.nextInt(latches);
    int kind = random.nextInt(8);
    String text =
        List.of("L", "L", "!L", "!L", "$rose(L)", "$fell(L)", "$stable(L)", "$past(L, 2)")
            .get(kind)
            .replace("L", "l" + bit);
    return new ToySequence(
        text,
        (trace, cycle) -> {
          IntPredicate ago = back -> (trace.get(Math.max(0, cycle - back)) >> bit & 1) != 0;
          boolean holds =
              cycle >= trace.size()
                  || List.of(
                          ago.test(0),
                          ago.test(0),
                          !ago.test(0),
                          !ago.test(0),
                          ago.test(0) && !ago.test(1),
                          !ago.test(0) && ago.test(1),
                          ago.test(0) == ago.test(1),
                          ago.test(2))
                      .get(kind);
          return holds && cycle < BEYOND ? Set.of(cycle + 1) : Set.of();
        });
  }

  Set<Integer> from(List<Integer> trace, int start) {
    return ends.apply(trace, start);
  }

  /** The cycles of the trace in which some match ends. */
  Set<Integer> matches(List<Integer> trace) {
    return union(IntStream.range(0, trace.size()).mapToObj(start -> from(trace, start))).stream()
        .filter(end -> end <= trace.size())
        .map(end -> end - 1)
        .collect(Collectors.toSet());
  }

  private static ToySequence delay(
      ToySequence a, String operator, int least, int most, ToySequence b) {
    return new ToySequence(
        "(" + a.text + " " + operator + " " + b.text + ")",
        (trace, start) ->
            union(
                a.from(trace, start).stream()
                    .flatMap(
                        end -> IntStream.rangeClosed(least, most).map(gap -> end - 1 + gap).boxed())
                    .distinct()
                    .map(next -> b.from(trace, next))));
  }

  private static ToySequence repeated(ToySequence a, String operator, int least, int most) {
    return new ToySequence(
        "(" + a.text + operator + ")",
        (trace, start) -> {
          Set<Integer> all = new HashSet<>();
          Set<Integer> ends = Set.of(start);
          for (int times = 1; times <= most; times++) {
            ends = union(ends.stream().map(end -> a.from(trace, end)));
            all.addAll(times >= least ? ends : Set.of());
          }
          return all;
        });
  }

  private static Set<Integer> firstAfter(ToySequence atom, List<Integer> trace, int start) {
    for (int cycle = start; cycle < trace.size(); cycle++) {
      if (!atom.from(trace, cycle).isEmpty()) {
        return Set.of(cycle + 1);
      }
    }
    int from = Math.max(start, trace.size());
    return IntStream.rangeClosed(from + 1, Math.min(BEYOND, from + 12))
        .boxed()
        .collect(Collectors.toSet());
  }

  private static Set<Integer> union(Stream<Set<Integer>> sets) {
    return sets.flatMap(Set::stream).collect(Collectors.toSet());
  }
}
