package io.optimist.stm.internal.checker.program;

/** Says in one line why a path or a class file cannot be read. */
public final class UnreadableException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  UnreadableException(String source, String problem) {
    super(source + ": " + problem);
  }
}
