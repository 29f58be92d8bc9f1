package io.optimist.stm.internal.jdk;

import io.optimist.stm.internal.jit.ForceInline;

/** What the runtime needs of the current thread that the JDK keeps to itself. */
public final class Threads {
  /** Where the state of {@code ThreadLocalRandom} lies in a thread. */
  public static final long RANDOM_SEED = Memory.fieldOffset(Thread.class, "threadLocalRandomSeed");

  private static final long SECONDARY_SEED =
      Memory.fieldOffset(Thread.class, "threadLocalRandomSecondarySeed");
  private static final long ID = Memory.fieldOffset(Thread.class, "tid");

  private Threads() {}

  /** Returns the JVM's number for a thread. A subclass can override the method that tells it. */
  @ForceInline
  public static long idOf(Thread thread) {
    return Memory.getLong(thread, ID);
  }

  public static boolean isVirtual() {
    return Thread.currentThread().getClass().getName().equals("java.lang.VirtualThread");
  }

  /** Returns a number below {@code bound}, and leaves the program's own sequence as it is. */
  public static int nextRandom(int bound) {
    Thread thread = Thread.currentThread();
    int seed = (int) Memory.getBits(thread, SECONDARY_SEED, Memory.INT);
    seed = seed == 0 ? (int) (idOf(thread) * 0x9E3779B9L) | 1 : seed;
    seed ^= seed << 13;
    seed ^= seed >>> 17;
    seed ^= seed << 5;
    Memory.putInt(thread, SECONDARY_SEED, seed);
    return (int) ((Integer.toUnsignedLong(seed) * bound) >>> Integer.SIZE);
  }
}
