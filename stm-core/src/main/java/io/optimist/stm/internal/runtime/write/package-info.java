/**
 * Writing in place: locking words, waiting for their owners, releasing them, and keeping doomed
 * writers off objects that a commit has made private.
 */
@NullMarked
package io.optimist.stm.internal.runtime.write;

import org.jspecify.annotations.NullMarked;
