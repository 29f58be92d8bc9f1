/** Shows the program its stack as it would be without twins. */
@NullMarked
package io.optimist.stm.internal.agent.stack;

import org.jspecify.annotations.NullMarked;
