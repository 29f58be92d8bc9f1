/**
 * The engine of a points-to analysis: each method is interpreted once per calling context, until
 * nothing changes.
 */
@NullMarked
package io.optimist.stm.internal.checker.flow;

import org.jspecify.annotations.NullMarked;
