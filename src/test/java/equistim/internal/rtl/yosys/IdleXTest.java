package equistim.internal.rtl.yosys;

import static org.junit.jupiter.api.Assertions.assertEquals;

import equistim.internal.circuit.Aig;
import equistim.internal.circuit.AigBuilder;
import org.junit.jupiter.api.Test;

class IdleXTest {
  private final AigBuilder aig = new AigBuilder("test");
  private final int outer = aig.leaf();
  private final int inner = aig.leaf();
  private final int data = aig.leaf();

  @Test
  void theXOfEveryIdleBranchGoes() {
    int port = aig.mux(outer, aig.mux(inner, Aig.UNKNOWN, data), Aig.UNKNOWN);
    assertEquals(
        aig.and(outer, aig.and(Aig.not(inner), data)),
        new IdleX(aig, aig.and(outer, Aig.not(inner))).strip(port));
  }

  @Test
  void anXThatIsWrittenStays() {
    int written = aig.mux(inner, Aig.UNKNOWN, data);
    assertEquals(
        aig.and(outer, written), new IdleX(aig, outer).strip(aig.mux(outer, written, Aig.UNKNOWN)));
  }
}
