/**
 * A compiled task in; out, the figures and drawings that compare its traces with plain random runs.
 */
@NullMarked
package equistim.internal.report;

import org.jspecify.annotations.NullMarked;
