/**
 * What is settled before any transaction runs: the policy, the observer, and what is known of each
 * atomic method.
 */
@NullMarked
package io.optimist.stm.internal.runtime.setup;

import org.jspecify.annotations.NullMarked;
