/**
 * Who may run. A thread borrows a descriptor for each attempt, and enters with the others or,
 * through the serial gate, alone. One that is kept out for long looks for a deadlock.
 */
@NullMarked
package io.optimist.stm.internal.runtime.admission;

import org.jspecify.annotations.NullMarked;
