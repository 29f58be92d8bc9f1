/** Proves that a list's nodes never reach the program. */
@NullMarked
package io.optimist.stm.internal.agent.confinement;

import org.jspecify.annotations.NullMarked;
