package equistim.internal.rtl.lower;

import com.carrotsearch.hppc.IntArrayList;
import equistim.error.BadInputException;
import equistim.internal.circuit.Aig;
import equistim.internal.circuit.AigBuilder;
import equistim.internal.circuit.BitVectors;
import equistim.internal.circuit.Word;
import equistim.internal.limits.Limits;
import equistim.internal.rtl.elaborate.Expression;
import equistim.internal.rtl.elaborate.Statement;
import equistim.internal.rtl.elaborate.Tree;
import equistim.internal.rtl.sources.MemoryImages;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Runs the statements of one process once, on symbols. Loops and calls are unrolled. */
final class Executor implements Evaluator.Calls {
  /** A loop that signals may keep going for more turns than this is not modelled. */
  private static final int MOST_OPEN_TURNS = 1024;

  private static final int MOST_CALL_DEPTH = 256;

  /** What a process does besides assigning. */
  interface Effects {
    void assertion(Statement.Assertion assertion, Executor executor);

    /** The value of some bits at the clock edge before, among those at which the enable held. */
    int[] past(int[] bits, int enable);

    void delay(String place);

    /** For a run whose only purpose is its values. */
    Effects NONE =
        new Effects() {
          @Override
          public void assertion(Statement.Assertion assertion, Executor executor) {}

          @Override
          public int[] past(int[] bits, int enable) {
            return bits;
          }

          @Override
          public void delay(String place) {}
        };
  }

  final Variables variables;
  final Evaluator evaluator;
  final Arms arms;
  private final Draft draft;
  private final AigBuilder aig;
  private final MemoryImages images;
  private final Effects effects;
  private final IntArrayList calling = new IntArrayList();

  /** The labels of the blocks that are open, innermost last. */
  private IntArrayList labels = new IntArrayList();

  Executor(Draft draft, Variables variables, MemoryImages images, Effects effects) {
    this.draft = draft;
    this.variables = variables;
    this.images = images;
    this.effects = effects;
    aig = draft.aig;
    arms = new Arms(draft);
    evaluator = new Evaluator(draft, variables, this);
  }

  void run(Statement s) {
    draft.budget.check();
    if (s instanceof Statement.Block block) {
      within(block.label(), () -> sequence(block.statements(), 0));
    } else if (s instanceof Statement.Evaluate evaluate) {
      evaluator.value(evaluate.expression());
    } else if (s instanceof Statement.If choice) {
      int condition = evaluator.truth(choice.condition());
      arms.of(choice, variables.guard(), condition);
      variables.branch(condition, () -> arm(choice.then()), () -> arm(choice.otherwise()));
    } else if (s instanceof Statement.Case choice) {
      IntStream.rangeClosed(0, choice.items().size())
          .forEach(item -> arms.of(choice, item, Aig.FALSE));
      items(choice, 0, Aig.TRUE);
    } else if (s instanceof Statement.Leave leave) {
      // Disabling the block of the whole process leaves every other.
      variables.setLeaving(
          labels.contains(leave.label()) ? leave.label() : labels.get(0), Aig.TRUE);
    } else if (s instanceof Statement.Declare declare) {
      declare(declare.signal(), declare.start() == null ? null : evaluator.value(declare.start()));
    } else if (s instanceof Statement.While loop) {
      loop(turn -> evaluator.truth(loop.test()), loop.body(), 0, 0, loop.place());
    } else if (s instanceof Statement.Repeat loop) {
      int[] count = BitVectors.resize(evaluator.value(loop.count()), Long.SIZE, loop.signed());
      loop(
          turn -> new BitVectors(aig).less(BitVectors.constant(turn, Long.SIZE), count, true),
          loop.body(),
          0,
          0,
          loop.place());
    } else if (s instanceof Statement.Each each) {
      loop(turn -> nextIndex(each, turn), each.body(), 0, 0, draft.signal(each.signal()).place());
    } else if (s instanceof Statement.Assertion assertion) {
      effects.assertion(assertion, this);
    } else if (s instanceof Statement.Delay delay) {
      effects.delay(delay.place());
    } else if (s instanceof Statement.Image image) {
      load(image);
    } else if (s instanceof Statement.Unsupported unsupported) {
      unsupported
          .written()
          .forEach(signal -> spoil(signal, unsupported.what(), unsupported.place()));
    }
  }

  /** Runs something as the body of a block. */
  void within(int label, Runnable body) {
    if (label < 0) {
      body.run();
      return;
    }
    labels.add(label);
    body.run();
    labels.removeLast();
    variables.setLeaving(label, Aig.FALSE);
  }

  @Override
  public int[] call(Expression.Call call) {
    Tree.Function function = draft.tree.functions().get(call.function());
    if (calling.size() >= MOST_CALL_DEPTH
        || (calling.contains(call.function()) && draft.prover.never(variables.guard()))) {
      return evaluator.unmodelled(call.width(), "a recursion with no fixed depth", call.place());
    }
    int[][] given =
        call.inputs().stream()
            .map(input -> input == null ? null : evaluator.value(input))
            .toArray(int[][]::new);
    int[] locals = calling.contains(call.function()) ? localBits() : new int[0];
    int[] saved = Arrays.stream(locals).map(variables::read).toArray();
    for (int a = 0; a < given.length; a++) {
      declare(function.arguments().get(a), given[a]);
    }
    int[] result = body(call, function);
    call.outputs().forEach(evaluator::value);
    IntStream.range(0, locals.length).forEach(i -> variables.declare(locals[i], saved[i]));
    return BitVectors.resize(result, call.width(), false);
  }

  @Override
  public int[] system(Expression.SystemCall call) {
    return new SystemFunctions(draft, evaluator, effects).value(call);
  }

  /** The result starts as an x, unless it turns out that every path assigns it. */
  private int[] body(Expression.Call call, Tree.Function function) {
    int signal = function.result();
    int width = signal < 0 ? 0 : draft.width(signal);
    int first = signal < 0 ? 0 : draft.firstBit(signal);
    int[] unassigned = signal < 0 ? new int[0] : undefined(signal);
    int[] assigned = new int[width];
    for (int i = 0; i < width; i++) {
      int bit = i;
      variables.declare(
          first + i,
          draft.later(
              () ->
                  draft.prover.never(Aig.not(assigned[bit]))
                      ? Aig.FALSE
                      : draft.settle(unassigned[bit])));
    }
    IntArrayList outer = labels;
    labels = new IntArrayList();
    calling.add(call.function());
    run(function.body());
    calling.removeLast();
    labels = outer;
    Arrays.setAll(assigned, i -> variables.scheduled(first + i));
    return IntStream.range(first, first + width).map(variables::read).toArray();
  }

  /** The bits that a recursive call could overwrite. */
  private int[] localBits() {
    return variables.written.stream()
        .filter(bit -> draft.signal(draft.signalOf(bit)).storage() == Tree.Storage.LOCAL)
        .toArray();
  }

  private void declare(int signal, int @Nullable [] start) {
    int[] bits = start == null ? undefined(signal) : start;
    for (int i = 0; i < draft.width(signal); i++) {
      variables.declare(draft.firstBit(signal) + i, bits[i]);
      variables.written.set(draft.firstBit(signal) + i);
    }
  }

  private int[] undefined(int signal) {
    Tree.Signal declared = draft.signal(signal);
    return declared.type().fourState()
        ? evaluator.lacking(
            draft.width(signal),
            Logic.Lack.X,
            declared.place() + ": the x that " + draft.name(signal) + " starts as")
        : new int[draft.width(signal)];
  }

  private void spoil(int signal, String what, String place) {
    evaluator.store(
        evaluator.targets.of(new Expression.Read(signal)),
        evaluator.lacking(
            draft.width(signal),
            Logic.Lack.UNMODELLED,
            place
                + ": "
                + draft.name(signal)
                + " is written by "
                + what
                + ", which cannot be modelled"),
        false);
  }

  private void arm(Statement.@Nullable Arm arm) {
    if (arm != null) {
      run(arm.body());
    }
  }

  /** Where the items leave no value out, the last needs no test, and the default is never taken. */
  private void items(Statement.Case choice, int item, int unmatched) {
    if (item == choice.items().size()) {
      arms.of(choice, item, variables.guard());
      arm(choice.otherwise());
      return;
    }
    Statement.Item next = choice.items().get(item);
    int test = evaluator.truth(next.test());
    int rest = aig.and(unmatched, Aig.not(test));
    arms.of(choice, item, aig.and(variables.guard(), test));
    boolean exhausts = item == choice.items().size() - 1 && draft.prover.never(rest);
    variables.branch(
        exhausts ? Aig.TRUE : test, () -> arm(next.arm()), () -> items(choice, item + 1, rest));
  }

  private void sequence(List<Statement> statements, int first) {
    for (int i = first; i < statements.size(); i++) {
      if (staying() != Aig.TRUE) {
        int rest = i;
        goOn(Aig.TRUE, () -> sequence(statements, rest));
        return;
      }
      run(statements.get(i));
    }
  }

  /** Whether a loop takes the turn with this number. */
  private interface Turns {
    int test(long turn);
  }

  /** Later turns run within the branch of an earlier one, where the index is still a constant. */
  private void loop(Turns turns, Statement body, long first, int open, String place) {
    for (long turn = first; ; turn++) {
      Limits.LOOP_TURNS.check(turn, place);
      long now = turn;
      if (staying() != Aig.TRUE) {
        goOn(Aig.TRUE, () -> loop(turns, body, now, open, place));
        return;
      }
      int test = turns.test(turn);
      if (test != Aig.TRUE) {
        if (test != Aig.FALSE && !draft.prover.never(aig.and(variables.guard(), test))) {
          goOn(
              test,
              () -> {
                if (open == MOST_OPEN_TURNS) {
                  giveUp(place);
                } else {
                  run(body);
                  loop(turns, body, now + 1, open + 1, place);
                }
              });
        }
        return;
      }
      run(body);
    }
  }

  private void giveUp(String place) {
    Arrays.stream(variables.written.stream().map(draft::signalOf).distinct().toArray())
        .forEach(signal -> spoil(signal, "a loop with no fixed bound", place));
  }

  private int nextIndex(Statement.Each each, long turn) {
    if (turn > Math.abs((long) each.last() - each.first())) {
      return Aig.FALSE;
    }
    long index = each.first() + (each.last() >= each.first() ? turn : -turn);
    declare(each.signal(), BitVectors.constant(index, draft.width(each.signal())));
    return Aig.TRUE;
  }

  /** True where no jump is under way. */
  private int staying() {
    int staying = Aig.TRUE;
    for (int i = 0; i < labels.size(); i++) {
      staying = aig.and(staying, Aig.not(variables.leaving(labels.get(i))));
    }
    return staying;
  }

  private void goOn(int condition, Runnable rest) {
    variables.branch(
        aig.and(condition, staying()),
        () -> {
          Arrays.stream(labels.toArray()).forEach(label -> variables.setLeaving(label, Aig.FALSE));
          rest.run();
        },
        () -> {});
  }

  private void load(Statement.Image image) {
    Word.Range range = image.type().range();
    Tree.Type element = image.type().element();
    if (range == null || element == null || !element.packed()) {
      throw new BadInputException(
          image.place() + ": a memory image can only fill an array of one dimension");
    }
    long[] ends = {Math.min(range.left(), range.right()), Math.max(range.left(), range.right())};
    for (int i = 0; i < image.ends().size(); i++) {
      ends[i] =
          BitVectors.valueOf(evaluator.value(image.ends().get(i)), false)
              .map(BigInteger::longValue)
              .orElseThrow(
                  () -> new BadInputException(image.place() + ": this address is not constant"));
    }
    for (MemoryImages.Entry entry :
        images.read(
            image.file(), image.place(), image.radix(), ends[0], ends[1] < ends[0] ? -1 : 1)) {
      long offset = range.position(entry.address()) * element.width();
      if (entry.address() >= Math.min(ends[0], ends[1])
          && entry.address() <= Math.max(ends[0], ends[1])
          && offset >= 0
          && offset < image.type().width()) {
        evaluator.store(
            evaluator.targets.of(
                new Expression.Slice(image.target(), (int) offset, element.width())),
            BitVectors.resize(
                evaluator.constant(entry.digits(), image.place()), element.width(), false),
            false);
      }
    }
  }
}
