/**
 * Whose code an attempt is running and under which lock, and so which of its writes an undo has to
 * leave: those of a library that synchronizes itself, those that another thread has built on, and
 * the filling of a lazy cache.
 */
@NullMarked
package io.optimist.stm.internal.runtime.scope;

import org.jspecify.annotations.NullMarked;
