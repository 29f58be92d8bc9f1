/** Rewrites a copy of the runtime so that it tells of each access to memory, and of each wait. */
@NullMarked
package io.optimist.stm.internal.lab.simulate.probe;

import org.jspecify.annotations.NullMarked;
