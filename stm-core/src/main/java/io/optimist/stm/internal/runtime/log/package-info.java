/**
 * What an attempt has read, locked, overwritten and made. The logs only store: they decide nothing
 * and wait for nobody.
 */
@NullMarked
package io.optimist.stm.internal.runtime.log;

import org.jspecify.annotations.NullMarked;
