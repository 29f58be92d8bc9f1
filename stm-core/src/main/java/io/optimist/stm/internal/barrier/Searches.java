package io.optimist.stm.internal.barrier;

import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.internal.jit.DontInline;
import io.optimist.stm.internal.jit.ForceInline;
import io.optimist.stm.internal.jit.Hidden;
import io.optimist.stm.internal.runtime.attempt.Transaction;
import io.optimist.stm.internal.runtime.search.Links;
import io.optimist.stm.internal.runtime.setup.Setup;
import io.optimist.stm.internal.runtime.word.Shape;
import io.optimist.stm.internal.runtime.word.Words;
import org.jspecify.annotations.Nullable;

/**
 * The reads of a search loop. Each takes the loop's three extra variables: the {@code limit} that
 * {@link #begin} returned, and the {@code newer} and {@code older} nodes of the window. In a
 * compressed search these are the nodes whose link and whose key were read last.
 */
public final class Searches {
  private Searches() {}

  @ForceInline
  public static long begin(
      @Nullable Object first,
      int level,
      int link,
      @Nullable String exposure,
      Transaction transaction) {
    return transaction.search.begin(first, link, level, exposure);
  }

  @ForceInline
  public static boolean isInSearch(Transaction transaction) {
    return transaction.search.isInSearch();
  }

  @ForceInline
  public static void end(@Nullable Object newer, @Nullable Object older, Transaction transaction) {
    transaction.search.end(newer, older);
  }

  /** Starts a twin that has a loop which is no search. Generated only if there is an observer. */
  public static void refused(String why) {
    Setup.OBSERVER.searchNotRelaxed(why);
  }

  @ForceInline
  public static void noteProbe(@Nullable Object probe, int link) {
    Links.all()[link].noteProbe(probe);
  }

  @ForceInline
  public static void noteSubtractedProbe(long probe, long largestDifference, int link) {
    Links.all()[link].subtracted.include(probe, largestDifference);
  }

  /** Takes a box, or null for a probe that cannot be seen. */
  @ForceInline
  public static void noteSubtractedProbe(@Nullable Object probe, long largestDifference, int link) {
    if (probe instanceof Integer || probe instanceof Long) {
      noteSubtractedProbe(((Number) probe).longValue(), largestDifference, link);
    } else {
      noteSubtractedProbe(Long.MIN_VALUE, largestDifference, link);
    }
  }

  @ForceInline
  public static void noteComparator(@Nullable Object comparator, Transaction transaction) {
    transaction.search.noteComparator(comparator);
  }

  public static void stoppedAt(
      @Nullable Object probe, @Nullable Object stopKey, int link, Transaction transaction) {
    transaction.search.stoppedAt(probe, stopKey, link);
  }

  /** Returns whether the receiver has the method as the class {@code known} has it. */
  @ForceInline
  public static boolean hasKnownMethod(
      @Nullable Object receiver,
      Class<?> known,
      String method,
      String place,
      int link,
      Transaction transaction) {
    return receiver == null
        || receiver.getClass() == known
        || transaction.search.inherits(receiver.getClass(), known, method, place, link);
  }

  /** Returns the older node of a window that is about to take in {@code node}. */
  @ForceInline
  public static @Nullable Object olderAfter(
      Object node, @Nullable Object newer, @Nullable Object older) {
    return node == newer ? older : newer;
  }

  @ForceInline
  @Hidden
  public static @Nullable Object readReference(
      @Nullable Object nullable,
      long offset,
      int shape,
      int traits,
      long limit,
      @Nullable Object newer,
      @Nullable Object older,
      Class<?> type,
      Transaction transaction) {
    Object node = Fields.observed(Fields.toRead(nullable, shape), offset, shape);
    Object value = Memory.getReference(node, offset);
    return Words.isOldEnough(node, offset, shape, limit)
        ? value
        : type.cast(rereadReference(node, offset, shape, traits, newer, older, transaction));
  }

  @ForceInline
  @Hidden
  public static long readBits(
      @Nullable Object nullable,
      long offset,
      int shape,
      int traits,
      long limit,
      @Nullable Object newer,
      @Nullable Object older,
      Transaction transaction) {
    Object node = Fields.observed(Fields.toRead(nullable, shape), offset, shape);
    long value = Memory.getBits(node, offset, Shape.kind(shape));
    return Words.isOldEnough(node, offset, shape, limit)
        ? value
        : rereadBits(node, offset, shape, traits, newer, older, transaction);
  }

  /** Checks an index into an array of links, and returns the offset to read at. */
  @ForceInline
  @Hidden
  public static long linkOffset(Object links, int level) {
    Object unused = ((Object[]) links)[level];
    return Memory.elementOffset(Memory.REFERENCE, level);
  }

  @DontInline
  private static @Nullable Object rereadReference(
      Object node,
      long offset,
      int shape,
      int traits,
      @Nullable Object newer,
      @Nullable Object older,
      Transaction transaction) {
    Object value;
    do {
      value = Memory.getReference(node, offset);
    } while (!transaction.search.confirm(node, offset, shape, traits, newer, older));
    return value;
  }

  @DontInline
  private static long rereadBits(
      Object node,
      long offset,
      int shape,
      int traits,
      @Nullable Object newer,
      @Nullable Object older,
      Transaction transaction) {
    long value;
    do {
      value = Memory.getBits(node, offset, Shape.kind(shape));
    } while (!transaction.search.confirm(node, offset, shape, traits, newer, older));
    return value;
  }
}
