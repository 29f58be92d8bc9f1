package io.optimist.tests.exhaustion;

/** Fills the heap, and gives it back a piece at a time. */
final class Ballast {
  private Object[] top;

  /** Large pieces go in first, so that the small ones come out first. */
  void fill() {
    for (int length = 1 << 16; length > 0; length /= 16) {
      try {
        while (true) {
          Object[] piece = new Object[length];
          piece[0] = top;
          top = piece;
        }
      } catch (OutOfMemoryError full) {
        // Smaller pieces may still fit.
      }
    }
  }

  void free(int pieces) {
    for (int i = 0; i < pieces; i++) {
      top = (Object[]) top[0];
    }
  }

  void freeAll() {
    top = null;
  }
}
