/** Runs a user's program under the agent. */
@NullMarked
package io.optimist.stm.internal.lab.run;

import org.jspecify.annotations.NullMarked;
