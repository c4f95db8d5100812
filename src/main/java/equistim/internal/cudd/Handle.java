package equistim.internal.cudd;

/** Something made of nodes that a {@link Manager} owns. */
public sealed interface Handle permits Bdd, Add, WideAdd {
  /** The nodes to keep alive for its sake. */
  long[] roots();
}
