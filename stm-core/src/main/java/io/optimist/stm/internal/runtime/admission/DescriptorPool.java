package io.optimist.stm.internal.runtime.admission;

import io.optimist.stm.internal.jdk.Threads;
import io.optimist.stm.internal.jit.DontInline;

/**
 * The pool of descriptors. A thread borrows one per attempt, nearly always the one that it had
 * last, so the pool grows with the attempts that overlap and not with the threads.
 */
public final class DescriptorPool {
  static final Registry<Descriptor> ALL = new Registry<>();

  private static final int PROBES = 32;

  private DescriptorPool() {}

  /** Makes a descriptor when none is free. */
  public interface Factory {
    Descriptor create();
  }

  public static Counts total() {
    Counts total = new Counts();
    for (int i = 0; i < ALL.size(); i++) {
      Counts counts = ALL.get(i).counts;
      total.commits += counts.commits;
      total.aborts += counts.aborts;
      total.irrevocable += counts.irrevocable;
      total.relaxed += counts.relaxed;
    }
    return total;
  }

  /** Takes a descriptor for the thread. The claim is a full fence. */
  static Descriptor claim(ThreadContext thread, Factory factory) {
    Descriptor last = thread.descriptor;
    return last != null && last.tryClaim(thread) ? last : claimAnother(thread, factory);
  }

  @DontInline
  private static Descriptor claimAnother(ThreadContext thread, Factory factory) {
    int size = ALL.size();
    int start = size < 2 ? 0 : Threads.nextRandom(size);
    for (int probe = 0; probe < Math.min(size, PROBES); probe++) {
      // A prime step, since the newest descriptors lie together and are the likeliest to be busy.
      Descriptor candidate = ALL.get((int) ((start + probe * 1_000_003L) % size));
      if (candidate.isFree() && candidate.tryClaim(thread)) {
        thread.descriptor = candidate;
        return candidate;
      }
    }
    thread.descriptor = ALL.add(factory.create());
    return claim(thread, factory);
  }
}
