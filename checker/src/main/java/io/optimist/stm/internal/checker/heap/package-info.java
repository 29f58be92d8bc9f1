/** The abstract heap: which objects each field may hold, and who else can reach them. */
@NullMarked
package io.optimist.stm.internal.checker.heap;

import org.jspecify.annotations.NullMarked;
