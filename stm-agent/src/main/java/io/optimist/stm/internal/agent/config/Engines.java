package io.optimist.stm.internal.agent.config;

import io.optimist.stm.internal.jdk.Classes;
import io.optimist.stm.internal.runtime.setup.FastPath;
import io.optimist.stm.internal.runtime.setup.Observer;
import io.optimist.stm.internal.runtime.setup.Pin;
import io.optimist.stm.spi.Policy;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Works out what the fast engine may be used for. */
public final class Engines {
  /** Names a {@link Pin}, for tests and benchmarks. */
  private static final String PIN = "stm.internal.phase";

  private static final String LOCK = "lock";
  private static final List<String> ADAPTIVE = List.of("progressive", "elastic", "relaxed");

  private Engines() {}

  public static FastPath fastPath(Settings settings, Policy policy, @Nullable Observer observer) {
    String given = settings.fastPath().toLowerCase(Locale.ROOT);
    if (!List.of("auto", "on", "off").contains(given)) {
      throw new BadSettingException(
          "stm.fastPath is auto, on or off, not '" + settings.fastPath() + "'");
    }
    boolean builtIn = Policies.isBuiltIn(policy);
    boolean on = given.equals("on") || (given.equals("auto") && settings.policy().isEmpty());
    if (on && !(builtIn && ADAPTIVE.contains(policy.name()))) {
      throw new BadSettingException(
          "stm.fastPath=on cannot be used with the policy "
              + policy.name()
              + ". Leave it out, or choose one of "
              + String.join(", ", ADAPTIVE));
    }
    if (!builtIn
        || settings.rerun()
        || Classes.hasDebugger()
        || (observer != null && !observer.allowsFastPath())) {
      return FastPath.NEVER;
    }
    return on
        ? FastPath.ADAPTIVE
        : policy.name().equals(LOCK) ? FastPath.AS_THE_LOCK : FastPath.WHEN_ALONE;
  }

  public static Pin pin() {
    String name = System.getProperty(PIN, "");
    try {
      return name.isEmpty() ? Pin.NONE : Pin.valueOf(name.toUpperCase(Locale.ROOT));
    } catch (IllegalArgumentException e) {
      throw new BadSettingException(PIN + " is fast, tracked or switching, not '" + name + "'");
    }
  }
}
