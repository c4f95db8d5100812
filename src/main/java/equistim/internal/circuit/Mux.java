package equistim.internal.circuit;

import org.jspecify.annotations.Nullable;

/** The literals of a multiplexer, as {@link AigBuilder#mux} makes it. No select is inverted. */
record Mux(int select, int then, int otherwise) {
  /** The multiplexer whose output is this literal, if its three gates have that form. */
  static @Nullable Mux of(Aig aig, int literal) {
    if (!isOr(aig, literal)) {
      return null;
    }
    int a = aig.left(Aig.node(literal));
    int b = aig.right(Aig.node(literal));
    if (!isOr(aig, a) || !isOr(aig, b)) {
      return null;
    }
    int[] first = {aig.left(Aig.node(a)), aig.right(Aig.node(a))};
    int[] second = {aig.left(Aig.node(b)), aig.right(Aig.node(b))};
    for (int i = 0; i < 2; i++) {
      for (int j = 0; j < 2; j++) {
        if (first[i] == Aig.not(second[j])) {
          return Aig.inverted(first[i])
              ? new Mux(second[j], second[1 - j], first[1 - i])
              : new Mux(first[i], first[1 - i], second[1 - j]);
        }
      }
    }
    return null;
  }

  private static boolean isOr(Aig aig, int literal) {
    return Aig.inverted(literal) && aig.isGate(Aig.node(literal));
  }
}
