package equistim.internal.engine.symbolic;

import java.io.Serializable;
import java.util.List;
import java.util.function.Function;

/** An item for every cycle. After the last of the items, they go on from {@code loopStart}. */
record Periodic<T>(List<T> items, int loopStart) implements Serializable {
  int index(long cycle) {
    return (int)
        (cycle < items.size()
            ? cycle
            : loopStart + (cycle - loopStart) % (items.size() - loopStart));
  }

  T at(long cycle) {
    return items.get(index(cycle));
  }

  <U> Periodic<U> map(Function<T, U> change) {
    return new Periodic<>(items.stream().map(change).toList(), loopStart);
  }
}
