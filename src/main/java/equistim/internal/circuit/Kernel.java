package equistim.internal.circuit;

import com.carrotsearch.hppc.IntIntHashMap;
import java.lang.invoke.MethodHandles;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Gates compiled to JVM bytecode, and so by the JIT to straight machine code. Every gate's value is
 * stored, as the interpreter does, so a caller cannot tell the two apart. Immutable.
 *
 * <p>The gates are cut into pieces, because the JIT leaves a method of over 8,000 bytes alone. Each
 * piece is a hidden class, which has a constant pool of its own and is unloaded with the kernel.
 */
final class Kernel {
  /** A gate takes at most 30 bytes, or 110 with unknowns. */
  private static final int PLAIN_GATES = 256;

  private static final int TRACKING_GATES = 64;

  /** Some consecutive gates. */
  interface Piece {
    void evaluate(long[] values, long[] known);
  }

  private final Piece[] pieces;

  /** Takes the node, left literal and right literal of each gate. */
  Kernel(int[] program, boolean tracksUnknowns) {
    // By node, a gate is mostly near its operands, which are then still in registers.
    int[] order =
        IntStream.range(0, program.length / 3)
            .mapToLong(gate -> (long) program[3 * gate] << 32 | 3L * gate)
            .sorted()
            .mapToInt(key -> (int) key)
            .toArray();
    int each = tracksUnknowns ? TRACKING_GATES : PLAIN_GATES;
    pieces = new Piece[(order.length + each - 1) / each];
    for (int p = 0; p < pieces.length; p++) {
      int[] gates = Arrays.copyOfRange(order, p * each, Math.min(order.length, (p + 1) * each));
      pieces[p] = load(write(program, gates, tracksUnknowns));
    }
  }

  /** A kernel that tracks no unknowns leaves {@code known} alone. */
  void evaluate(long[] values, long[] known) {
    for (Piece piece : pieces) {
      piece.evaluate(values, known);
    }
  }

  private static byte[] write(int[] program, int[] gates, boolean tracksUnknowns) {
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
    Body body = new Body(code);
    int last = program[gates[gates.length - 1]];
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

    /** The local variable of each element that has been computed, by {@link #key}. */
    private final IntIntHashMap locals = new IntIntHashMap();

    Body(MethodVisitor code) {
      this.code = code;
    }

    /** Reads the highest element first, so that the JIT drops the bounds checks of the others. */
    void touch(int array, int node) {
      push(array, node);
      code.visitInsn(Opcodes.POP2);
    }

    void value(int node, int left, int right) {
      element(VALUES, node);
      if (Aig.inverted(left) && Aig.inverted(right)) {
        literal(Aig.not(left));
        literal(Aig.not(right));
        code.visitInsn(Opcodes.LOR);
        invert();
      } else {
        literal(left);
        literal(right);
        code.visitInsn(Opcodes.LAND);
      }
      store(VALUES, node);
    }

    /** {@code (leftKnown & (rightKnown | ~left)) | (rightKnown & ~right)} */
    void known(int node, int left, int right) {
      element(KNOWN, node);
      push(KNOWN, Aig.node(left));
      push(KNOWN, Aig.node(right));
      literal(Aig.not(left));
      code.visitInsn(Opcodes.LOR);
      code.visitInsn(Opcodes.LAND);
      push(KNOWN, Aig.node(right));
      literal(Aig.not(right));
      code.visitInsn(Opcodes.LAND);
      code.visitInsn(Opcodes.LOR);
      store(KNOWN, node);
    }

    private void literal(int literal) {
      push(VALUES, Aig.node(literal));
      if (Aig.inverted(literal)) {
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

    /** Stores the top of the stack in the element below it, and in a new local variable. */
    private void store(int array, int node) {
      int local = KNOWN + 1 + 2 * locals.size();
      locals.put(key(array, node), local);
      code.visitInsn(Opcodes.DUP2);
      code.visitVarInsn(Opcodes.LSTORE, local);
      code.visitInsn(Opcodes.LASTORE);
    }

    private static int key(int array, int node) {
      return array == VALUES ? node : ~node;
    }
  }
}
