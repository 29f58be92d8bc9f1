/** What instructions and calls do to the abstract heap, and where a program is entered. */
@NullMarked
package io.optimist.stm.internal.checker.model;

import org.jspecify.annotations.NullMarked;
