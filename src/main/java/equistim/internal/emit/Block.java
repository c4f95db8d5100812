package equistim.internal.emit;

import equistim.internal.circuit.Layout;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/**
 * A register, or so many neighbouring words of an array that a bench should loop over them.
 *
 * @param array the reference of the array; empty for a single register
 * @param first the index of the first word
 * @param stride from one word's index to the next: 1 or -1
 */
record Block(List<Layout.Column> words, String array, int first, int stride) {
  private static final int WORTH_A_LOOP = 16;

  /** Splits the registers, in their order. Words of one block have equal {@code traits}. */
  static List<Block> of(
      List<Layout.Column> registers, HdlNames names, Function<Layout.Column, Object> traits) {
    List<Block> blocks = new ArrayList<>();
    for (int start = 0, end; start < registers.size(); start = end) {
      Layout.Column head = registers.get(start);
      String array = arrayOf(head, names);
      int stride = 1;
      for (end = start + 1; !array.isEmpty() && end < registers.size(); end++) {
        Layout.Column word = registers.get(end);
        if (!array.equals(arrayOf(word, names))
            || word.width() != head.width()
            || !traits.apply(word).equals(traits.apply(head))) {
          break;
        }
        stride = end == start + 1 && index(word) < index(head) ? -1 : stride;
        if (index(word) != index(head) + stride * (end - start)) {
          break;
        }
      }
      List<Layout.Column> words = registers.subList(start, end);
      if (words.size() >= WORTH_A_LOOP) {
        blocks.add(new Block(words, array, index(head), stride));
      } else {
        words.forEach(word -> blocks.add(new Block(List.of(word), "", 0, 1)));
      }
    }
    return blocks;
  }

  boolean isLoop() {
    return !array.isEmpty();
  }

  private static String arrayOf(Layout.Column word, HdlNames names) {
    if (word.word().name().indices().isEmpty()) {
      return "";
    }
    String reference = names.identifier(word);
    String subscript = "[" + index(word) + "]";
    return reference.endsWith(subscript)
        ? reference.substring(0, reference.length() - subscript.length())
        : "";
  }

  private static int index(Layout.Column word) {
    List<Integer> indices = word.word().name().indices();
    return indices.get(indices.size() - 1);
  }
}
