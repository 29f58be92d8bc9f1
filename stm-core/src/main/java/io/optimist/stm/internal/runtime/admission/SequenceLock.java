package io.optimist.stm.internal.runtime.admission;

import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.internal.jdk.Threads;
import io.optimist.stm.internal.jit.Contended;
import io.optimist.stm.internal.jit.ForceInline;
import io.optimist.stm.internal.runtime.abort.Signal;
import io.optimist.stm.internal.runtime.setup.FastPath;
import io.optimist.stm.internal.runtime.setup.Setup;

/**
 * The one word that all of the fast engine synchronizes on, and that says which engine runs.
 *
 * <pre>
 *   sequence &lt;&lt; 3              free: the fast phase, and nobody writes
 *   thread   &lt;&lt; 3 | HELD       that thread runs alone, and WANTED tells it to make way
 *   sequence &lt;&lt; 3 | TRACKED    the tracked phase
 * </pre>
 *
 * Every change goes by way of {@code HELD}, and the sequence rises unless the holder has changed
 * nothing. So whoever loads the same word twice, other than a held one, knows that no other engine
 * and no fast writer has stored anything in between.
 *
 * <p>A holder's <em>token</em> is the word that it has put there. It is odd, and no other word is.
 */
@Contended
public final class SequenceLock {
  /** What stands for a token when the lock was not to be had. */
  public static final long REFUSED = 2;

  private static final long HELD = 1;
  private static final long TRACKED = 2;
  private static final long WANTED = 4;
  private static final int FLAG_BITS = 3;

  private static final long WORD = Memory.fieldOffset(SequenceLock.class, "word");
  private static final SequenceLock LOCK = new SequenceLock();

  private long word = TRACKED;

  /** The last one given out, shifted. Guarded by the lock. */
  private long sequence;

  /** Whether a thread that has waited long is spinning, and others must let it go first. */
  private volatile boolean reserved;

  /** Whether the holder must be undone. Guarded by the lock. */
  private boolean doomed;

  private long commits;

  private volatile boolean mustFinish = Setup.FAST_PATH == FastPath.AS_THE_LOCK;

  private SequenceLock() {}

  @ForceInline
  public static long read() {
    return Memory.getLongVolatile(LOCK, WORD);
  }

  /** The JIT may reuse an earlier load for this one, and orders nothing by it. */
  @ForceInline
  public static long readPlain() {
    return LOCK.word;
  }

  /** Looks after every earlier load. */
  @ForceInline
  public static boolean isStill(long word) {
    Memory.acquireFence();
    return read() == word;
  }

  @ForceInline
  public static boolean isFree(long word) {
    return (word & (HELD | TRACKED)) == 0;
  }

  @ForceInline
  public static boolean isHeld(long word) {
    return (word & HELD) != 0;
  }

  @ForceInline
  public static boolean isTracked(long word) {
    return (word & TRACKED) != 0;
  }

  /**
   * A holder calls no code of the user's but light twins, unless the JDK asks a service provider on
   * its behalf. If that starts a transaction, it fails and the holder is doomed.
   */
  public static void refuseReentry(long word) {
    if ((word & ~WANTED) == ownToken()) {
      LOCK.doomed = true;
      throw Signal.INSTANCE;
    }
  }

  @ForceInline
  public static boolean isHolderDoomed() {
    return LOCK.doomed;
  }

  public static void liftDoom() {
    LOCK.doomed = false;
  }

  /** Takes a free lock unless it is reserved. Returns a token, or {@link #REFUSED}. */
  @ForceInline
  public static long tryLock(long free) {
    return LOCK.reserved ? REFUSED : trySeize(free);
  }

  /** Takes the lock in either phase, if its word is still the one given. */
  @ForceInline
  public static long trySeize(long word) {
    long token = ownToken();
    if (!Memory.compareAndSetLong(LOCK, WORD, word, token)) {
      return REFUSED;
    }
    Memory.releaseFence(); // A reader that sees one of the holder's stores must see the word too.
    return token;
  }

  /** Lets go, in the fast phase. Pairs with {@link #read}. */
  @ForceInline
  public static void unlock(boolean changed) {
    Memory.putLongRelease(LOCK, WORD, nextSequence(changed));
  }

  /** Lets go, in the tracked phase. */
  public static void unlockTracked(boolean changed) {
    Memory.putLongRelease(LOCK, WORD, nextSequence(changed) | TRACKED);
  }

  /** Counts a holder's commit, and returns how many there have been. */
  @ForceInline
  public static long countCommit() {
    return ++LOCK.commits;
  }

  /** It may lag behind, unless the caller has the lock or has synchronized with the last holder. */
  public static long commits() {
    Memory.acquireFence();
    return LOCK.commits;
  }

  /** Says whether the holder is to be left alone, however long it takes. */
  public static void setMustFinish(boolean must) {
    LOCK.mustFinish = must;
  }

  /** Returns a number that rises when a holder commits or changes anything. */
  static long progress() {
    return commits() + LOCK.sequence;
  }

  static void evict(long held) {
    if (!LOCK.mustFinish) {
      Memory.compareAndSetLong(LOCK, WORD, held, held | WANTED);
    }
  }

  static void reserve(boolean reserved) {
    if (LOCK.reserved != reserved) {
      LOCK.reserved = reserved;
    }
  }

  static boolean isReserved() {
    return LOCK.reserved;
  }

  static long holderOf(long held) {
    return held >>> FLAG_BITS;
  }

  @ForceInline
  private static long nextSequence(boolean changed) {
    return changed ? LOCK.sequence += 1 << FLAG_BITS : LOCK.sequence;
  }

  @ForceInline
  private static long ownToken() {
    return Threads.idOf(Thread.currentThread()) << FLAG_BITS | HELD;
  }
}
