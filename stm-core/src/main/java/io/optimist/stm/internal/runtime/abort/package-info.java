/** Why an attempt must run again, and the signal that carries it out to its entry point. */
@NullMarked
package io.optimist.stm.internal.runtime.abort;

import org.jspecify.annotations.NullMarked;
