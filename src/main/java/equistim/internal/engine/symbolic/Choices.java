package equistim.internal.engine.symbolic;

import equistim.internal.cudd.Bdd;
import equistim.internal.cudd.WideAdd;
import java.util.List;

/**
 * The successors of every state, as choices: values of some {@link Space#TO} variables. Each
 * successor has exactly one choice that leads to it.
 *
 * @param allowed for each state and choice: 1 if the state has it, or else 0
 * @param computed the registers whose next values are no part of a choice, by rising number
 * @param functions for each of those, its next value from the state and the choice
 */
record Choices(WideAdd allowed, int[] variables, int[] computed, List<Bdd> functions) {}
