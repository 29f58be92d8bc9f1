/** Attempts that have no descriptor and no log. A short read-only method tries one first. */
@NullMarked
package io.optimist.stm.internal.runtime.fast;

import org.jspecify.annotations.NullMarked;
