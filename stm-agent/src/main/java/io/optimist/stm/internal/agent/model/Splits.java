package io.optimist.stm.internal.agent.model;

import io.optimist.stm.internal.agent.classes.Members;
import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.internal.runtime.attempt.Transaction;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.util.Objects;
import java.util.stream.BaseStream;

/**
 * Says whether the spliterator of a parallel stream may split, since {@link Streams} has the stream
 * pass for a sequential one. It may, unless a stage such as {@code sorted} keeps state: in a
 * transaction that stage does not run ahead on other threads, so each part would have its own.
 */
public final class Splits {
  private static final Class<?> PIPELINE =
      Members.load(BaseStream.class, "java/util/stream/AbstractPipeline");
  private static final Class<?> WRAPPER =
      Members.load(
          BaseStream.class, "java/util/stream/StreamSpliterators$AbstractWrappingSpliterator");
  private static final long PREVIOUS_STAGE = Memory.fieldOffset(PIPELINE, "previousStage");
  private static final long LAST_STAGE = Memory.fieldOffset(WRAPPER, "ph");
  private static final long SOURCE = Memory.fieldOffset(WRAPPER, "spliterator");
  private static final long MAY_SPLIT = Memory.fieldOffset(WRAPPER, "isParallel");
  private static final MethodHandle IS_STATEFUL =
      Originals.findVirtual(PIPELINE, "opIsStateful", boolean.class)
          .asType(MethodType.methodType(boolean.class, Object.class));

  private Splits() {}

  /** Settles it for a spliterator that has yet to take its source, and returns that spliterator. */
  public static Object settle(Object spliterator, Transaction transaction) throws Throwable {
    if (WRAPPER.isInstance(spliterator) && Memory.getReference(spliterator, SOURCE) == null) {
      Object last = Objects.requireNonNull(Memory.getReference(spliterator, LAST_STAGE));
      if (((BaseStream<?, ?>) last).isParallel()) {
        Memory.putBits(spliterator, MAY_SPLIT, Memory.BYTE, keepsState(last) ? 0 : 1);
      }
    }
    return spliterator;
  }

  private static boolean keepsState(Object last) throws Throwable {
    Object stage = last;
    for (Object previous; (previous = Memory.getReference(stage, PREVIOUS_STAGE)) != null; ) {
      if ((boolean) IS_STATEFUL.invokeExact(stage)) {
        return true;
      }
      stage = previous;
    }
    return false;
  }
}
