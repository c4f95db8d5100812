package equistim.internal.circuit;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A driver of the user's bench, as its model acts on the design's inputs.
 *
 * @param option how the user gave it
 * @param item the type of its items, if the option names one
 * @param responses whether the option says that the driver answers each item
 * @param start true in the cycle in which an item first shows on the pins; constant if it takes
 *     none
 * @param busy true in the later cycles of an item
 * @param fields those of an item that are no pin, as they are in the cycle of its start
 */
public record Agent(
    String name,
    String option,
    @Nullable String item,
    boolean responses,
    Habits habits,
    int start,
    int busy,
    List<Pin> pins,
    List<Word> fields) {

  /**
   * What drivers of one protocol differ in. All are numbers of cycles but the last.
   *
   * @param before from getting an item to driving it
   * @param after from the end of an item to asking for the next
   * @param linger for which the pins stay as they are after the handshake
   * @param startup from the end of the reset to asking for the first item
   * @param zeroes whether a payload that is not in use is 0, and not as it was
   */
  public record Habits(int before, int after, int linger, int startup, boolean zeroes) {}

  /**
   * An input of the design that the driver drives.
   *
   * @param used true in the cycles in which its value is the driver's duty
   * @param isPayload whether it shows a field of the item
   */
  public record Pin(Word word, int used, boolean isPayload) {}

  public boolean takesItems() {
    return start != Aig.FALSE;
  }

  /** What a bench needs beside a row: start, busy, whether each pin is used, and the fields. */
  public int[] literals() {
    return IntStream.concat(
            IntStream.concat(IntStream.of(start, busy), pins.stream().mapToInt(Pin::used)),
            Arrays.stream(Word.bitsOf(fields)))
        .toArray();
  }
}
