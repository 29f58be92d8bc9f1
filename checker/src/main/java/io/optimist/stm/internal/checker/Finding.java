package io.optimist.stm.internal.checker;

/**
 * One mistake.
 *
 * @param file the source file's path below its source root, such as {@code com/acme/Bank.java}
 * @param line counts from 1, and is 0 if the class was compiled without line numbers
 * @param rule such as {@code outside-access}
 * @param message what can go wrong, and the fix
 */
public record Finding(String file, int line, String rule, String message) {}
