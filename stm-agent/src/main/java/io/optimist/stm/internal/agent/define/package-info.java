/**
 * Puts a twin in a class of its own, with an atomic method's entry stubs, and keeps those made so
 * far.
 */
@NullMarked
package io.optimist.stm.internal.agent.define;

import org.jspecify.annotations.NullMarked;
