/**
 * Who may run. A thread borrows a descriptor for each attempt, and enters with the others or,
 * through the serial gate, alone.
 */
@NullMarked
package io.optimist.stm.internal.runtime.admission;

import org.jspecify.annotations.NullMarked;
