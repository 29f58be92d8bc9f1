/**
 * One attempt as a whole: how its parts begin, commit and roll back together, its inner atomic
 * methods, and its switch to serial mode.
 */
@NullMarked
package io.optimist.stm.internal.runtime.attempt;

import org.jspecify.annotations.NullMarked;
