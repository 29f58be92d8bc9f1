package io.optimist.stm.internal.agent.stack;

import io.optimist.stm.internal.agent.classes.MethodInfo;
import io.optimist.stm.internal.agent.define.Twin;
import io.optimist.stm.internal.jdk.Walkers;
import java.lang.StackWalker.StackFrame;
import java.lang.invoke.MethodType;
import org.jspecify.annotations.Nullable;

/** A twin's frame, passed off as its original's. */
final class OriginalFrame implements StackFrame {
  private final StackFrame twin;
  private final MethodInfo method;

  OriginalFrame(StackFrame twin) {
    this.twin = twin;
    this.method = Twin.in(Walkers.classOf(twin)).method();
  }

  @Override
  public String getClassName() {
    return method.declaring().type().getName();
  }

  @Override
  public Class<?> getDeclaringClass() {
    Class<?> unused = twin.getDeclaringClass(); // Throws if the walker's options forbid it.
    return method.declaring().type();
  }

  @Override
  public String getMethodName() {
    return method.name();
  }

  @Override
  public MethodType getMethodType() {
    MethodType unused = twin.getMethodType();
    return MethodType.fromMethodDescriptorString(
        method.descriptor(), method.declaring().type().getClassLoader());
  }

  @Override
  public String getDescriptor() {
    String unused = twin.getDescriptor();
    return method.descriptor();
  }

  @Override
  public int getByteCodeIndex() {
    return twin.getByteCodeIndex();
  }

  @Override
  public @Nullable String getFileName() {
    return twin.getFileName();
  }

  @Override
  public int getLineNumber() {
    return twin.getLineNumber();
  }

  @Override
  public boolean isNativeMethod() {
    return twin.isNativeMethod();
  }

  @Override
  public StackTraceElement toStackTraceElement() {
    return Traces.rename(twin.toStackTraceElement());
  }

  @Override
  public String toString() {
    return toStackTraceElement().toString();
  }
}
