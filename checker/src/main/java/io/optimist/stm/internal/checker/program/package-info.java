/** The classes under check and those that they use, read from class files. */
@NullMarked
package io.optimist.stm.internal.checker.program;

import org.jspecify.annotations.NullMarked;
