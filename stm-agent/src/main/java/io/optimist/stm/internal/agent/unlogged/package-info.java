/** Writes the copy of a short read-only method that runs with no descriptor and no log. */
@NullMarked
package io.optimist.stm.internal.agent.unlogged;

import org.jspecify.annotations.NullMarked;
