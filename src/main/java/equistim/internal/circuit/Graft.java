package equistim.internal.circuit;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * A copy of one circuit inside the graph of another. The guest's inputs become literals of the
 * host, its registers get new leaves, and its resets are held inactive: whoever keeps the registers
 * restarts them.
 */
public final class Graft {
  private final int[] images;
  private final List<Register> registers;

  /** {@code inputs} has the host's literal for each of the guest's inputs. */
  public Graft(AigBuilder host, Circuit guest, int[] inputs) {
    images = BitVectors.filled(Aig.FALSE, guest.aig().size());
    images[Aig.node(Aig.UNKNOWN)] = Aig.UNKNOWN;
    for (int i = 0; i < inputs.length; i++) {
      images[Aig.node(guest.inputs()[i])] = inputs[i];
    }
    for (Rtl.Reset reset : guest.resets()) {
      images[Aig.node(reset.leaf())] = reset.level() ? Aig.FALSE : Aig.TRUE;
    }
    List<Register> state = guest.registers();
    state.forEach(register -> images[Aig.node(register.literal())] = host.leaf());
    BitSet all = new BitSet();
    all.set(0, images.length);
    host.copy(guest.aig(), all, images);
    registers =
        state.stream()
            .map(own -> new Register(literal(own.literal()), literal(own.next()), own.start()))
            .toList();
  }

  /** The guest's registers, in its own order. */
  public List<Register> registers() {
    return registers;
  }

  /** The host's literal for one of the guest's. */
  public int literal(int own) {
    return Aig.image(images, own);
  }

  public int[] literals(int[] own) {
    return Arrays.stream(own).map(this::literal).toArray();
  }

  /** One of the guest's words, under a name within {@code scope}. */
  public Word word(String scope, Word own) {
    return new Word(
        new Name(List.of(scope), own.name().leaf(), own.name().indices()),
        literals(own.bits()),
        own.range(),
        own.signed(),
        own.labels());
  }
}
