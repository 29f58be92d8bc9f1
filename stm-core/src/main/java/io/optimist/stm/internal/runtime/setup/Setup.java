package io.optimist.stm.internal.runtime.setup;

import io.optimist.stm.spi.Policy;
import java.util.Objects;

/** The choices made at start-up, as constants, so that compiled code holds only what applies. */
public final class Setup {
  public static final Policy POLICY = Installation.policy();

  /** Whether every transaction that can be undone is, once, before it counts. */
  public static final boolean RERUN = Installation.reruns();

  public static final boolean OBSERVED = Installation.observer() != null;
  public static final Observer OBSERVER =
      Objects.requireNonNullElse(Installation.observer(), new Observer());

  public static final FastPath FAST_PATH = Installation.fastPath();

  /** Whether the JVM moves between a fast phase and a tracked one. */
  public static final boolean PHASED =
      FAST_PATH == FastPath.AS_THE_LOCK || FAST_PATH == FastPath.ADAPTIVE;

  public static final Pin PIN = Installation.pin();

  private Setup() {}
}
