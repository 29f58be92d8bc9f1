package io.optimist.stm.internal.agent.define;

/**
 * Makes the heap run out early, while that is still harmless, if it is nearly full.
 *
 * <p>Linking loads and initialises classes of the JDK. One whose initialiser runs out of memory is
 * spoilt for good, and one that is loaded on a full heap makes the JVM print a failed assertion.
 */
final class HeapRoom {
  // Small pieces, since the room need not be contiguous.
  private static final int PIECES = 16;
  private static final int PIECE_BYTES = 64 * 1024;

  private HeapRoom() {}

  /** Throws {@link OutOfMemoryError} unless a collection can make room for linking. */
  static void require() {
    Runtime jvm = Runtime.getRuntime();
    long most = jvm.maxMemory();
    long unused = most - jvm.totalMemory() + jvm.freeMemory();
    // A collector keeps a share of the unused heap for itself.
    if (unused < most / 16 + PIECES * PIECE_BYTES) {
      byte[][] unusedRoom = new byte[PIECES][PIECE_BYTES];
    }
  }
}
