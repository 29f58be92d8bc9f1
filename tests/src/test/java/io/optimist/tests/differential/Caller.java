package io.optimist.tests.differential;

/** Calls one method or constructor as compiled code does. The receiver is the first operand. */
public interface Caller {
  Object call(Object[] operands) throws Throwable;
}
