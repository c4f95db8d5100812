package equistim.internal.circuit;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.IntIntHashMap;
import com.carrotsearch.hppc.IntStack;
import java.lang.invoke.MethodHandles;
import java.util.Arrays;
import java.util.BitSet;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Gates compiled to JVM bytecode, and so by the JIT to straight machine code. A gate's value is
 * stored only if the caller or a later piece reads it. Immutable.
 *
 * <p>The gates are cut into pieces, because the JIT leaves a method of over 8,000 bytes alone. Each
 * piece is a hidden class, which has a constant pool of its own and is unloaded with the kernel.
 */
final class Kernel {
  /** A gate takes at most 36 bytes, or 86 with unknowns. */
  private static final int PLAIN_GATES = 220;

  private static final int TRACKING_GATES = 88;

  /** Some consecutive gates. */
  interface Piece {
    void evaluate(long[] values, long[] known);
  }

  private final Piece[] pieces;

  /**
   * Takes the node, left literal and right literal of each gate.
   *
   * @param inner the nodes that the caller does not read
   */
  Kernel(int[] program, BitSet inner, boolean tracksUnknowns) {
    int[] order = depthFirst(program, inner);
    int each = tracksUnknowns ? TRACKING_GATES : PLAIN_GATES;
    pieces = new Piece[(order.length + each - 1) / each];
    BitSet unread = (BitSet) inner.clone();
    for (int p = pieces.length - 1; p >= 0; p--) {
      int[] gates = Arrays.copyOfRange(order, p * each, Math.min(order.length, (p + 1) * each));
      pieces[p] = load(write(program, gates, unread, tracksUnknowns));
      for (int at : gates) {
        unread.clear(Aig.node(program[at + 1]));
        unread.clear(Aig.node(program[at + 2]));
      }
    }
  }

  /**
   * The places of the gates in the program, each soon after its operands, which are then still in
   * registers.
   */
  private static int[] depthFirst(int[] program, BitSet inner) {
    IntIntHashMap waiting = new IntIntHashMap();
    BitSet results = new BitSet();
    for (int at = 0; at < program.length; at += 3) {
      waiting.put(program[at], at);
      results.set(program[at]);
    }
    results.andNot(inner);
    IntArrayList order = new IntArrayList();
    IntStack path = new IntStack();
    for (int result : results.stream().toArray()) {
      path.push(waiting.get(result));
      while (!path.isEmpty()) {
        int at = path.peek();
        int left = waiting.getOrDefault(Aig.node(program[at + 1]), -1);
        int operand = left >= 0 ? left : waiting.getOrDefault(Aig.node(program[at + 2]), -1);
        if (operand >= 0) {
          path.push(operand);
        } else {
          waiting.remove(program[at]);
          order.add(path.pop());
        }
      }
    }
    return order.toArray();
  }

  /** A kernel that tracks no unknowns leaves {@code known} alone. */
  void evaluate(long[] values, long[] known) {
    for (Piece piece : pieces) {
      piece.evaluate(values, known);
    }
  }

  private static byte[] write(int[] program, int[] gates, BitSet unread, boolean tracksUnknowns) {
    String object = Type.getInternalName(Object.class);
    ClassWriter type = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    type.visit(
        Opcodes.V17,
        Opcodes.ACC_FINAL | Opcodes.ACC_SUPER,
        Type.getInternalName(Kernel.class) + "Piece",
        null,
        object,
        new String[] {Type.getInternalName(Piece.class)});
    MethodVisitor constructor = type.visitMethod(Opcodes.ACC_PUBLIC, "<init>", "()V", null, null);
    constructor.visitVarInsn(Opcodes.ALOAD, 0);
    constructor.visitMethodInsn(Opcodes.INVOKESPECIAL, object, "<init>", "()V", false);
    end(constructor);

    MethodVisitor code = type.visitMethod(Opcodes.ACC_PUBLIC, "evaluate", "([J[J)V", null, null);
    Body body = new Body(code, unread);
    int last = Arrays.stream(gates).map(at -> program[at]).max().orElseThrow();
    body.touch(Body.VALUES, last);
    if (tracksUnknowns) {
      body.touch(Body.KNOWN, last);
    }
    for (int at : gates) {
      body.value(program[at], program[at + 1], program[at + 2]);
      if (tracksUnknowns) {
        body.known(program[at], program[at + 1], program[at + 2]);
      }
    }
    end(code);
    return type.toByteArray();
  }

  private static void end(MethodVisitor code) {
    code.visitInsn(Opcodes.RETURN);
    code.visitMaxs(0, 0);
  }

  private static Piece load(byte[] bytes) {
    try {
      Class<?> type = MethodHandles.lookup().defineHiddenClass(bytes, true).lookupClass();
      return (Piece) type.getDeclaredConstructor().newInstance();
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("cannot load compiled gates", e);
    }
  }

  /** Writes the statements of {@link Piece#evaluate}. */
  private static final class Body {
    /** The local variables that hold the two arrays. */
    static final int VALUES = 1;

    static final int KNOWN = 2;

    private final MethodVisitor code;
    private final BitSet unread;

    /** The local variable of each element that has been computed, by {@link #key}. */
    private final IntIntHashMap locals = new IntIntHashMap();

    /** The nodes whose local variable holds the complement of their value. */
    private final BitSet flipped = new BitSet();

    Body(MethodVisitor code, BitSet unread) {
      this.code = code;
      this.unread = unread;
    }

    /** Reads the highest element first, so that the JIT drops the bounds checks of the others. */
    void touch(int array, int node) {
      push(array, node);
      code.visitInsn(Opcodes.POP2);
    }

    /** Takes one instruction: and, and-not, or an or whose result is kept as the complement. */
    void value(int node, int left, int right) {
      if (needsInverting(left) && needsInverting(right)) {
        literal(Aig.not(left));
        literal(Aig.not(right));
        code.visitInsn(Opcodes.LOR);
        flipped.set(node);
      } else {
        literal(left);
        literal(right);
        code.visitInsn(Opcodes.LAND);
      }
      keep(VALUES, node);
      if (!unread.get(node)) {
        element(VALUES, node);
        literal(2 * node);
        code.visitInsn(Opcodes.LASTORE);
      }
    }

    /** {@code (leftKnown & (rightKnown | ~left)) | (rightKnown & ~right)} */
    void known(int node, int left, int right) {
      push(KNOWN, Aig.node(left));
      push(KNOWN, Aig.node(right));
      literal(Aig.not(left));
      code.visitInsn(Opcodes.LOR);
      code.visitInsn(Opcodes.LAND);
      push(KNOWN, Aig.node(right));
      literal(Aig.not(right));
      code.visitInsn(Opcodes.LAND);
      code.visitInsn(Opcodes.LOR);
      keep(KNOWN, node);
      if (!unread.get(node)) {
        element(KNOWN, node);
        push(KNOWN, node);
        code.visitInsn(Opcodes.LASTORE);
      }
    }

    private boolean needsInverting(int literal) {
      return Aig.inverted(literal) != flipped.get(Aig.node(literal));
    }

    private void literal(int literal) {
      push(VALUES, Aig.node(literal));
      if (needsInverting(literal)) {
        invert();
      }
    }

    private void invert() {
      code.visitLdcInsn(-1L);
      code.visitInsn(Opcodes.LXOR);
    }

    private void push(int array, int node) {
      if (locals.containsKey(key(array, node))) {
        code.visitVarInsn(Opcodes.LLOAD, locals.get(key(array, node)));
      } else {
        element(array, node);
        code.visitInsn(Opcodes.LALOAD);
      }
    }

    private void element(int array, int node) {
      code.visitVarInsn(Opcodes.ALOAD, array);
      code.visitLdcInsn(node);
    }

    /** Moves the top of the stack to a new local variable. */
    private void keep(int array, int node) {
      int local = KNOWN + 1 + 2 * locals.size();
      locals.put(key(array, node), local);
      code.visitVarInsn(Opcodes.LSTORE, local);
    }

    private static int key(int array, int node) {
      return array == VALUES ? node : ~node;
    }
  }
}
