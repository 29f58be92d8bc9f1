package io.optimist.stm.internal.runtime;

import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.internal.jit.Contended;
import io.optimist.stm.internal.jit.DontInline;
import java.util.Arrays;
import java.util.concurrent.ThreadLocalRandom;

/**
 * The pool of {@link Transaction} objects. A thread borrows one per attempt, nearly always the one
 * that it had last, so the pool grows with the attempts that overlap and not with the threads.
 */
public final class Descriptors {
  private static final long OWNER = Memory.fieldOffset(Transaction.class, "owner");
  private static final int PROBES = 32;

  private static volatile Transaction[] all = {new Transaction()};
  private static volatile int count = 1;

  private Descriptors() {}

  /** The counts behind {@code Stm.stats()}. Each descriptor has its own. */
  @Contended
  public static final class Counts {
    public long commits;
    public long aborts;
    public long irrevocable;
    public long relaxed;
  }

  public static Counts total() {
    Counts total = new Counts();
    for (int i = 0; i < count; i++) {
      Counts counts = get(i).counts;
      total.commits += counts.commits;
      total.aborts += counts.aborts;
      total.irrevocable += counts.irrevocable;
      total.relaxed += counts.relaxed;
    }
    Lanes.addTo(total);
    return total;
  }

  static int count() {
    return count;
  }

  static Transaction get(int index) {
    return all[index];
  }

  /** Takes a descriptor for the seat. The claim is a full fence. */
  static Transaction claim(Seat seat) {
    Transaction last = seat.transaction;
    return tryClaim(last, seat) ? last : claimAnother(seat);
  }

  static void release(Transaction transaction) {
    Memory.putLongRelease(transaction, OWNER, 0);
  }

  private static boolean tryClaim(Transaction transaction, Seat seat) {
    return Memory.compareAndSetLong(transaction, OWNER, 0, seat.id);
  }

  @DontInline
  private static Transaction claimAnother(Seat seat) {
    int size = count;
    int start = ThreadLocalRandom.current().nextInt(size);
    for (int probe = 0; probe < Math.min(size, PROBES); probe++) {
      // A prime step, since the newest descriptors lie together and are the likeliest to be busy.
      Transaction candidate = get((int) ((start + probe * 1_000_003L) % size));
      if (candidate.owner == 0 && tryClaim(candidate, seat)) {
        seat.transaction = candidate;
        return candidate;
      }
    }
    seat.transaction = add();
    return claim(seat);
  }

  private static synchronized Transaction add() {
    Transaction added = new Transaction();
    int size = count;
    Transaction[] pool = size < all.length ? all : Arrays.copyOf(all, 2 * size);
    pool[size] = added;
    all = pool;
    count = size + 1;
    return added;
  }
}
