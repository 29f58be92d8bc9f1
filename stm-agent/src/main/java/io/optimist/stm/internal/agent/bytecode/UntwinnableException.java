package io.optimist.stm.internal.agent.bytecode;

/** No twin can be made of a method, which therefore runs as it is, irrevocably. */
public final class UntwinnableException extends Exception {
  private static final long serialVersionUID = 1;

  public UntwinnableException(String reason) {
    super(reason);
  }
}
