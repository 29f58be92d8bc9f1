package io.optimist.stm.internal.runtime.search;

import io.optimist.stm.internal.jit.ForceInline;
import io.optimist.stm.internal.runtime.word.Shape;
import io.optimist.stm.internal.runtime.word.Words;
import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;

/** A field that relaxed searches follow, with the key and the order that they stop by. */
public final class Link {
  /** The order of numbers, boxed or not. */
  public static final String NUMERIC_ORDER = "numeric";

  /** What the name of a key's own order starts with. The method's descriptor follows. */
  public static final String NATURAL_ORDER = "compareTo(";

  /** Where a field of a node lies. Fields with equal shapes are the same field. */
  public static final class Field {
    final long offset;
    final int shape;
    final boolean isFinal;

    public Field(long offset, int shape, boolean isFinal) {
      this.offset = offset;
      this.shape = shape;
      this.isFinal = isFinal;
    }
  }

  /** The link itself or, in a skip list, the array of links. */
  final Field next;

  final Field key;
  final boolean descending;

  /** Names the comparison. All relaxed searches along one link must agree on it. */
  final String order;

  /** The type of the array of links, if there is one. */
  final @Nullable WeakReference<Class<?>> arrayType;

  /** Read by every search that forgets nodes, and moved by commits that could mislead one. */
  public final Words.Standalone epoch = new Words.Standalone();

  public final ProbeRange subtracted = new ProbeRange();

  /** The class of nodes in which nothing can change but the link and the key, if there is one. */
  private final @Nullable WeakReference<Class<?>> bareType;

  /** Set ahead of the first search that may pass removed nodes. */
  private volatile @Nullable WeakReference<Class<?>> confinedType;

  /** Says how nodes got out after all. It is set for good, under the lock of the epoch. */
  volatile @Nullable String exposure;

  /** Why no search is relaxed, once a class overrides a method that the agent saw through. */
  @Nullable String abandoned;

  /** The class of the first probe that was sought in the natural order. */
  private volatile @Nullable WeakReference<Class<?>> probeClass;

  /** Set once a search may have had a probe of another class. */
  private volatile boolean mixedProbes;

  /** The first comparator that a search used. */
  private volatile @Nullable WeakReference<Object> comparator;

  /** Set once a search has had another. */
  volatile boolean mixedComparators;

  public Link(
      Field next,
      Field key,
      boolean descending,
      String order,
      @Nullable Class<?> arrayType,
      @Nullable Class<?> bareType) {
    this.bareType = bareType == null ? null : new WeakReference<>(bareType);
    this.next = next;
    this.key = key;
    this.descending = descending;
    this.order = order;
    this.arrayType = arrayType == null ? null : new WeakReference<>(arrayType);
  }

  /** Returns the epoch for an attempt with no log, or a negative number if it may not search. */
  @ForceInline
  public long epochVolatile() {
    long now = Words.loadVolatile(epoch, Words.EMBEDDED_OFFSET);
    return Words.isLocked(now) || abandoned != null ? Long.MIN_VALUE : now;
  }

  /** Returns whether the epoch has moved by {@code unlinks} at most, after every earlier load. */
  @ForceInline
  public boolean epochHolds(long earlier, int unlinks) {
    return Words.loadAfterValue(epoch, Words.EMBEDDED_OFFSET) <= earlier + unlinks;
  }

  /** Has commits from now on answer for the links of removed nodes. */
  public void noteConfinedNodes(Class<?> type) {
    confinedType = new WeakReference<>(type);
  }

  /** Returns whether a commit that changes the link of a removed node has to lock the epoch. */
  boolean guardsRemovedNodes() {
    return confinedType != null && exposure == null;
  }

  boolean isConfinedNode(Object object) {
    WeakReference<Class<?>> known = confinedType;
    Class<?> type = known == null ? null : known.get();
    return type != null && exposure == null && type.isInstance(object);
  }

  boolean isBare(Object node) {
    return bareType != null && bareType.refersTo(node.getClass());
  }

  boolean hasSameOrderAs(Link other) {
    return key.shape == other.key.shape
        && descending == other.descending
        && order.equals(other.order);
  }

  /**
   * Called ahead of the first read of each search in the natural order, with null for a probe that
   * cannot be seen. A commit that misses this took its locks before, as with {@link Links}.
   */
  @ForceInline
  public void noteProbe(@Nullable Object probe) {
    WeakReference<Class<?>> known = probeClass;
    if ((probe == null || known == null || !known.refersTo(probe.getClass())) && !mixedProbes) {
      noteNewProbe(probe);
    }
  }

  private synchronized void noteNewProbe(@Nullable Object probe) {
    WeakReference<Class<?>> known = probeClass;
    if (probe != null && known == null) {
      probeClass = new WeakReference<>(probe.getClass());
    } else if (probe == null || known == null || !known.refersTo(probe.getClass())) {
      mixedProbes = true;
    }
  }

  /** Returns whether this is the link's first comparator. If not, commits stop trusting that. */
  @ForceInline
  boolean adopts(@Nullable Object used) {
    WeakReference<Object> known = comparator;
    return (known != null && known.refersTo(used)) || adoptsNew(used);
  }

  private synchronized boolean adoptsNew(@Nullable Object used) {
    WeakReference<Object> known = comparator;
    if (known == null) {
      comparator = new WeakReference<>(used);
      return true;
    }
    mixedComparators |= !known.refersTo(used);
    return known.refersTo(used);
  }

  /** Returns whether every search that a commit could mislead has the committer's comparator. */
  boolean hasOneComparator() {
    return comparator != null && !mixedComparators;
  }

  /** Returns whether both keys, and every probe so far, are of one class and in its own order. */
  boolean ordersNaturally(Object first, Object second) {
    WeakReference<Class<?>> known = probeClass;
    return known != null
        && !mixedProbes
        && known.refersTo(first.getClass())
        && first.getClass() == second.getClass();
  }

  /** Returns whether two keys are of a type whose order the runtime knows, and are in order. */
  boolean isKnownOrder(Object first, Object second) {
    if (!order.equals(NUMERIC_ORDER) && !ordersNaturally(first, second)) {
      return false;
    }
    Object low = descending ? second : first;
    Object high = descending ? first : second;
    return (low instanceof Integer small
            && high instanceof Integer large
            && isInOrder(small, large))
        || (low instanceof Long less && high instanceof Long more && isInOrder(less, more))
        || (low instanceof String early
            && high instanceof String late
            && early.compareTo(late) <= 0);
  }

  /**
   * Returns whether every search so far takes the one whole number to come no later than the other.
   */
  boolean isInOrder(long low, long high) {
    return low <= high && subtracted.keepsOrderOf(low, high);
  }

  /** Returns whether a location is a link or a key that searches along this link read. */
  public boolean isMadeOf(Object holder, int shape) {
    return shape == next.shape
        || shape == key.shape
        || (Shape.scheme(shape) == Shape.ELEMENT && mayHoldLinks(holder));
  }

  private boolean mayHoldLinks(Object array) {
    Class<?> type = arrayType == null ? null : arrayType.get();
    return type != null && type.isInstance(array);
  }
}
