/**
 * The runtime, in layers. Each package may use only those named before it: {@code setup}, {@code
 * word}, {@code log}, {@code abort}, {@code waiting}, {@code admission}, {@code validation}, {@code
 * scope}, {@code write}, {@code search}, {@code attempt}, {@code entry}, {@code fast}.
 *
 * <p>Start at {@code attempt.Transaction}, which holds one part from most of them.
 */
@NullMarked
package io.optimist.stm.internal.runtime;

import org.jspecify.annotations.NullMarked;
