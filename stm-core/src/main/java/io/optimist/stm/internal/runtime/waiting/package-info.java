/**
 * Where a thread sleeps: in {@code Stm.retry} until a word changes, and in a back-off until another
 * attempt moves on.
 */
@NullMarked
package io.optimist.stm.internal.runtime.waiting;

import org.jspecify.annotations.NullMarked;
