/** Whole programs with checked results, measured beside their sequential runs. */
@NullMarked
package io.optimist.stm.internal.benchmarks.applications;

import org.jspecify.annotations.NullMarked;
