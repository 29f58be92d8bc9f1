/** The command line of the checker, and its formats. */
@NullMarked
package io.optimist.stm.internal.lab.check;

import org.jspecify.annotations.NullMarked;
