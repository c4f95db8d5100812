package equistim.internal.bits;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Random;
import org.junit.jupiter.api.Test;

class LanesTest {
  @Test
  void transposingSwapsRowAndColumnOfEveryBit() {
    Random random = new Random(1);
    for (int round = 0; round < 50; round++) {
      long[] before = random.longs(Lanes.COUNT).toArray();
      long[] after = before.clone();
      Lanes.transpose(after);
      for (int row = 0; row < Lanes.COUNT; row++) {
        for (int column = 0; column < Lanes.COUNT; column++) {
          assertEquals(before[row] >>> column & 1, after[column] >>> row & 1);
        }
      }
    }
  }
}
