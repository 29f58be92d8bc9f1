/** {@code stm simulate}: its options, its JVMs and its report. */
@NullMarked
package io.optimist.stm.internal.lab.simulate;

import org.jspecify.annotations.NullMarked;
