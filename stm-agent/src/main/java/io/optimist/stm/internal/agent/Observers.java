package io.optimist.stm.internal.agent;

import io.optimist.stm.internal.agent.config.BadSettingException;
import io.optimist.stm.internal.agent.config.Settings;
import io.optimist.stm.internal.agent.report.Reporter;
import io.optimist.stm.internal.runtime.setup.Observer;
import org.jspecify.annotations.Nullable;

/** Picks the observer that the settings ask for. */
final class Observers {
  /** Names an {@link Observer} on the class path. It is how the schedule explorer gets in. */
  private static final String PROPERTY = "stm.internal.observer";

  private Observers() {}

  static @Nullable Observer chosenBy(Settings settings) {
    String name = System.getProperty(PROPERTY);
    if (name == null) {
      return settings.report() ? Reporter.start() : null;
    }
    if (settings.report()) {
      throw new BadSettingException(
          "stm.report cannot be used while schedules are explored. Leave it out");
    }
    try {
      return Class.forName(name, true, ClassLoader.getSystemClassLoader())
          .asSubclass(Observer.class)
          .getConstructor()
          .newInstance();
    } catch (ReflectiveOperationException | ClassCastException e) {
      throw new BadSettingException(PROPERTY + " names no usable observer: " + e);
    }
  }
}
