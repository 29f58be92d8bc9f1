package io.optimist.stm.internal.lab.simulate.experiment;

import java.io.Serializable;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The outcome of one simulated run.
 *
 * @param throughput operations per millisecond
 * @param aborts attempts lost to conflicts, per 100 operations
 * @param restarts unlogged attempts that gave up, per 100 operations
 * @param waits the percentage of the cores' time spent spinning, yielding and sleeping
 * @param words the percentage of their time lost to each kind of shared word
 * @param fault what was wrong with the set's answers, if anything
 */
public record Point(
    int threads,
    int updates,
    double throughput,
    double aborts,
    double restarts,
    double waits,
    Map<String, Double> words,
    @Nullable String fault)
    implements Serializable {}
