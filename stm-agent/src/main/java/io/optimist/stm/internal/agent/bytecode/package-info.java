/**
 * What all who write bytecode share: a builder, the runtime's names, and analyses of flow and
 * values.
 */
@NullMarked
package io.optimist.stm.internal.agent.bytecode;

import org.jspecify.annotations.NullMarked;
