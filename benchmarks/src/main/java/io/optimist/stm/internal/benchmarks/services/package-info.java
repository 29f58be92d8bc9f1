/** Plain classes that are measured beside a lock only, through one interface and one driver. */
@NullMarked
package io.optimist.stm.internal.benchmarks.services;

import org.jspecify.annotations.NullMarked;
