/**
 * Turns a method's code into its twin: a static copy with barriers. {@code Rewriter} lists the
 * passes, and each of them is one class.
 */
@NullMarked
package io.optimist.stm.internal.agent.twin;

import org.jspecify.annotations.NullMarked;
