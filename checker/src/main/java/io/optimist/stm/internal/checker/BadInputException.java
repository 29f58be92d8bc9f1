package io.optimist.stm.internal.checker;

/** Says in one line why the input cannot be checked. */
public final class BadInputException extends Exception {
  private static final long serialVersionUID = 1L;

  BadInputException(String message) {
    super(message);
  }
}
