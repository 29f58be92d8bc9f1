package io.optimist.stm.internal.agent.report;

import java.util.Map;

/** One row of the report. The names of the components are the item names that JMX clients see. */
public record MethodCounts(
    String method,
    long attempts,
    long commits,
    long aborts,
    long relaxed,
    long irrevocable,
    Map<String, Long> abortsByCause,
    Map<String, Long> contendedFields,
    Map<String, Long> notRelaxed,
    Map<String, Long> irrevocableCalls,
    long waits,
    long exceptions,
    Map<String, Long> exceptionsByClass,
    Map<String, Long> contendedLines,
    Map<String, Long> exposedNodes) {}
