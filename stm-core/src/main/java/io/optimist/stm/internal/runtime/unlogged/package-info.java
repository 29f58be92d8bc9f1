/**
 * Attempts of the tracked engine that have no descriptor and no log. A short read-only method tries
 * one first.
 */
@NullMarked
package io.optimist.stm.internal.runtime.unlogged;

import org.jspecify.annotations.NullMarked;
