package io.optimist.stm.internal.checker.rules;

import io.optimist.stm.internal.checker.program.MethodInfo;

/** A rule that is broken at a line of a method. The line is 0 if it is not known. */
public record Violation(MethodInfo method, int line, Rule rule, String message) {}
