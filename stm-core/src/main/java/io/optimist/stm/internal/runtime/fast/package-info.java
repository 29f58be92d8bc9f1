/**
 * The fast engine, whose attempts run light twins under one sequence lock, and the choice between
 * it and the tracked engine.
 */
@NullMarked
package io.optimist.stm.internal.runtime.fast;

import org.jspecify.annotations.NullMarked;
