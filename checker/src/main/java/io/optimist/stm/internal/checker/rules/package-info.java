/** Turns what the analysis has seen into violations of the five rules. */
@NullMarked
package io.optimist.stm.internal.checker.rules;

import org.jspecify.annotations.NullMarked;
