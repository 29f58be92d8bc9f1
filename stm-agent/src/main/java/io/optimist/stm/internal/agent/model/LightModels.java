package io.optimist.stm.internal.agent.model;

import io.optimist.stm.internal.barrier.LightElements;
import io.optimist.stm.internal.barrier.LightFields;
import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.internal.jdk.Threads;
import io.optimist.stm.internal.jit.ForceInline;
import io.optimist.stm.internal.runtime.abort.Signal;
import io.optimist.stm.internal.runtime.fast.FastChecks;
import io.optimist.stm.internal.runtime.fast.FastUndoLog;
import io.optimist.stm.internal.runtime.word.Shape;
import java.lang.reflect.Array;
import java.nio.Buffer;
import java.util.Objects;
import java.util.stream.BaseStream;
import org.jspecify.annotations.Nullable;

/**
 * The stand-ins that light twins call, each with the name of the JDK's method and a token last. A
 * model with none here is left to the tracked engine, as is every unusual case.
 */
public final class LightModels {

  private static final long CONSTANTS = Memory.fieldOffset(Class.class, "enumConstants");
  private static final long CONSTANTS_BY_NAME =
      Memory.fieldOffset(Class.class, "enumConstantDirectory");

  private LightModels() {}

  public static void arraycopy(
      Object source, int from, Object target, int to, int length, long token) {
    if (length != 0 && LightElements.needsSaving(target, token)) {
      saveElements(target, to, length);
    }
    System.arraycopy(source, from, target, to, length);
  }

  public static void sort(Object array, long token) {
    sort(array, 0, Array.getLength(array), token);
  }

  public static void sort(Object array, int from, int to, long token) {
    if (LightElements.needsSaving(array, token)) {
      saveElements(array, from, to - from);
    }
    Sorts.sortAsItIs(array, from, to);
  }

  public static Object clone(Object original, long token) throws Throwable {
    if (!original.getClass().isArray()) {
      FastChecks.requireLock(token); // A finalizer would get to see a reader's copy.
    }
    return (Object) Copies.Native.CLONE.invokeExact(original);
  }

  public static boolean isParallel(BaseStream<?, ?> stream, long token) {
    require(!stream.isParallel());
    return false;
  }

  /** The first look-up calls the enum's own code. */
  public static Object getEnumConstantsShared(Class<?> type, long token) {
    return Objects.requireNonNull(
        Memory.getReferenceVolatile(Objects.requireNonNull(type), CONSTANTS));
  }

  public static Object getEnumConstants(Class<?> type, long token) {
    return ((Object[]) getEnumConstantsShared(type, token)).clone();
  }

  public static <T extends Enum<T>> T valueOf(Class<T> type, String name, long token) {
    require(Memory.getReferenceVolatile(Objects.requireNonNull(type), CONSTANTS_BY_NAME) != null);
    return Enum.valueOf(type, name);
  }

  public static @Nullable Object get(ThreadLocal<?> variable, long token) throws Throwable {
    require(ThreadLocals.isPresent(variable));
    return (Object) ThreadLocals.GET.invokeExact(variable);
  }

  /**
   * Has a rerun draw the same random numbers. Otherwise a draw that leads to a throw or an effect
   * would be replaced, and such outcomes would be rarer than they should.
   */
  public static void saveSeed(long token) {
    Thread thread = Thread.currentThread();
    long place = FastUndoLog.place(Threads.RANDOM_SEED, Shape.HASHED | Memory.LONG);
    LightFields.save(thread, Memory.getLong(thread, Threads.RANDOM_SEED), place, token);
  }

  public static boolean isOnHeap(Object buffer) {
    return !((Buffer) buffer).isDirect();
  }

  /** Nothing checks the offset, so it must not come from inconsistent reads. */
  @ForceInline
  public static void beforeRawRead(@Nullable Object holder, long offset, long token) {
    require(holder != null);
    FastChecks.validate(token);
  }

  public static void beforeRawWrite(int bytes, Object array, long offset, long token) {
    if (!LightElements.needsSaving(Objects.requireNonNull(array), token)) {
      return;
    }
    require(array.getClass().isArray() && !(array instanceof Object[]));
    int kind = Copies.kindOfElements(array);
    int first = Memory.elementIndex(kind, offset);
    saveElements(array, first, Memory.elementIndex(kind, offset + bytes - 1) - first + 1);
  }

  private static void saveElements(Object array, int from, int length) {
    require((from | length) >= 0 && length <= Array.getLength(array) - from);
    FastUndoLog.INSTANCE.addRange(array, Copies.kindOfElements(array), from, length);
  }

  @ForceInline
  private static void require(boolean condition) {
    if (!condition) {
      throw Signal.INSTANCE;
    }
  }
}
