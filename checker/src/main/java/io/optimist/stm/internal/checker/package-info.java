/** The checker's entry point, for the command line and for build tools. */
@NullMarked
package io.optimist.stm.internal.checker;

import org.jspecify.annotations.NullMarked;
