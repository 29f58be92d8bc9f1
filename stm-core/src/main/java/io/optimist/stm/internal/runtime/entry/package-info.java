/**
 * The ways into the runtime: the entry points of atomic methods with their loop over attempts, the
 * calls of the API, and code that runs once outside the attempt.
 */
@NullMarked
package io.optimist.stm.internal.runtime.entry;

import org.jspecify.annotations.NullMarked;
