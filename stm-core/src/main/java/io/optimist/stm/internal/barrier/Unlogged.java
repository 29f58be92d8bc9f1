package io.optimist.stm.internal.barrier;

import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.internal.jit.ForceInline;
import io.optimist.stm.internal.runtime.setup.Setup;
import io.optimist.stm.internal.runtime.unlogged.UnloggedAttempt;
import io.optimist.stm.internal.runtime.word.Shape;
import org.jspecify.annotations.Nullable;

/**
 * The reads of a {@link UnloggedAttempt}. Each throws unless its word is no newer than {@code
 * limit}.
 */
public final class Unlogged {
  private static final int MOST_TURNS = 1 << 20;

  private Unlogged() {}

  @ForceInline
  public static @Nullable Object readReference(
      @Nullable Object nullable, long offset, int shape, long limit) {
    Object holder = Fields.observed(Fields.nonNull(nullable), offset, shape);
    Object value = Memory.getReference(holder, offset);
    UnloggedAttempt.requireOldEnough(holder, offset, shape, limit);
    return value;
  }

  @ForceInline
  public static long readBits(@Nullable Object nullable, long offset, int shape, long limit) {
    Object holder = Fields.observed(Fields.nonNull(nullable), offset, shape);
    long value = Memory.getBits(holder, offset, Shape.kind(shape));
    UnloggedAttempt.requireOldEnough(holder, offset, shape, limit);
    return value;
  }

  @ForceInline
  public static @Nullable Object readReferenceElement(Object array, int index, long limit) {
    long offset = Memory.elementOffset(Memory.REFERENCE, index);
    Object value = ((Object[]) Fields.observed(array, offset, Shape.REFERENCE_ELEMENT))[index];
    UnloggedAttempt.requireOldEnough(array, offset, Shape.REFERENCE_ELEMENT, limit);
    return value;
  }

  @ForceInline
  public static long readBitsElement(Object array, int index, int kind, long limit) {
    long offset = Memory.elementOffset(kind, index);
    long value = Elements.load(Fields.observed(array, offset, kind | Shape.ELEMENT), index, kind);
    UnloggedAttempt.requireOldEnough(array, offset, kind | Shape.ELEMENT, limit);
    return value;
  }

  /** Loads a search's link. The caller checks the word later. */
  @ForceInline
  public static @Nullable Object loadLink(@Nullable Object nullable, long offset, int shape) {
    Object node = Fields.observed(Fields.nonNull(nullable), offset, shape);
    Object next = Memory.getReference(node, offset);
    Memory.acquireFence(); // Also keeps the JIT from putting the load off.
    return next;
  }

  /** Acts as {@link #loadLink}, unless {@code link} was loaded from this node already. */
  @ForceInline
  public static @Nullable Object reuseLink(
      @Nullable Object node, long offset, int shape, @Nullable Object from, @Nullable Object link) {
    return Fields.nonNull(node) == from ? link : loadLink(node, offset, shape);
  }

  /** Returns the holder of a read in a loop, which has one variable to remember it in. */
  @ForceInline
  public static @Nullable Object sameAs(@Nullable Object holder, @Nullable Object earlier) {
    UnloggedAttempt.require(earlier == null || earlier == holder);
    return holder;
  }

  /** Guards an inlined method that a subclass could replace. */
  @ForceInline
  public static void requireClass(@Nullable Object receiver, Class<?> known) {
    UnloggedAttempt.require(Fields.nonNull(receiver).getClass() == known);
  }

  /** Counts a turn, down from 0. A very long search may be a doomed one going round in circles. */
  @ForceInline
  public static int turn(int count) {
    UnloggedAttempt.require(count > -MOST_TURNS);
    return count - 1;
  }

  /** Called when the method has its result, ahead of the checks. */
  @ForceInline
  public static void beforeChecks() {
    if (Setup.OBSERVED) {
      Setup.OBSERVER.beforeCommit();
    }
  }

  /** Checks a field again. The holder is null if the read was not reached. */
  @ForceInline
  public static void check(@Nullable Object holder, long offset, int shape, long limit) {
    if (holder != null) {
      UnloggedAttempt.requireOldEnough(holder, offset, shape, limit);
    }
  }

  @ForceInline
  public static void checkElement(@Nullable Object array, int index, int kind, long limit) {
    check(array, Memory.elementOffset(kind, index), kind | Shape.ELEMENT, limit);
  }
}
