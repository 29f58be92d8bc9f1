/**
 * Version words, where to find the one that guards a location, and the clock that versions come
 * from.
 */
@NullMarked
package io.optimist.stm.internal.runtime.word;

import org.jspecify.annotations.NullMarked;
