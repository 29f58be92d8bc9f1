/** What calls of the JDK do: whether they change their receiver, wait or are irrevocable. */
@NullMarked
package io.optimist.stm.internal.checker.jdk;

import org.jspecify.annotations.NullMarked;
