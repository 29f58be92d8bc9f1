package io.optimist.stm.internal.agent.stack;

import java.lang.StackWalker.StackFrame;

/** A frame as a walker that drops method information gives it. */
final class ClassOnlyFrame implements StackFrame {
  private final StackFrame frame;

  ClassOnlyFrame(StackFrame frame) {
    this.frame = frame;
  }

  @Override
  public String getClassName() {
    return frame.getClassName();
  }

  @Override
  public Class<?> getDeclaringClass() {
    return frame.getDeclaringClass();
  }

  @Override
  public String getMethodName() {
    throw new UnsupportedOperationException();
  }

  @Override
  public int getByteCodeIndex() {
    throw new UnsupportedOperationException();
  }

  @Override
  public String getFileName() {
    throw new UnsupportedOperationException();
  }

  @Override
  public int getLineNumber() {
    throw new UnsupportedOperationException();
  }

  @Override
  public boolean isNativeMethod() {
    throw new UnsupportedOperationException();
  }

  @Override
  public StackTraceElement toStackTraceElement() {
    throw new UnsupportedOperationException();
  }

  @Override
  public String toString() {
    return getClassName() + " ";
  }
}
