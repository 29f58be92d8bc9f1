/**
 * Where a read is validated: against the snapshot when it is made, and again when the snapshot
 * moves and at commit.
 */
@NullMarked
package io.optimist.stm.internal.runtime.validation;

import org.jspecify.annotations.NullMarked;
