package equistim.internal.engine.symbolic;

import equistim.internal.cudd.Bdd;
import equistim.internal.cudd.WideAdd;
import java.util.List;

/**
 * The successors of every state, as choices: values of some {@link Space#TO} variables. Each
 * successor has exactly one choice that leads to it.
 */
interface Choices {
  /** For each state and choice: 1 if the state has it, or else 0. */
  WideAdd allowed();

  int[] variables();

  /** The registers whose next values are no part of a choice, by number. */
  int[] computed();

  /** For each computed register, its next value from the state and the choice. */
  List<Bdd> functions();

  /** Turns a function of the next state into one of the state and the choice. */
  WideAdd substitute(WideAdd future);
}
