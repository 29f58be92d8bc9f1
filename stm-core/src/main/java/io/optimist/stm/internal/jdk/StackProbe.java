package io.optimist.stm.internal.jdk;

/** Overflows the stack early, if it would otherwise do so halfway through a delicate step. */
public final class StackProbe {
  private static final int SPARE_FRAMES = 400;

  private StackProbe() {}

  public static void requireRoom() {
    descend(SPARE_FRAMES);
  }

  private static int descend(int frames) {
    return frames == 0 ? 0 : descend(frames - 1) + 1;
  }
}
