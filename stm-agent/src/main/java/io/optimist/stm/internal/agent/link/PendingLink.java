package io.optimist.stm.internal.agent.link;

import io.optimist.stm.internal.agent.define.StackRoom;
import io.optimist.stm.internal.jdk.Classes;
import io.optimist.stm.internal.runtime.abort.Signal;
import io.optimist.stm.internal.runtime.fast.Unlinked;

/**
 * A linking for a light twin. It never initialises a class and never fails: the tracked engine
 * comes to the same place, and does whatever the program is to see.
 */
abstract class PendingLink extends Unlinked {
  private static final long serialVersionUID = 1;

  static Class<?> requireInitialised(Class<?> type) {
    if (!Classes.isInitialized(type)) {
      throw Signal.INSTANCE;
    }
    return type;
  }

  abstract void tryToLink() throws Throwable;

  @Override
  protected final boolean link() {
    try {
      StackRoom.forLinking();
      tryToLink();
      return true;
    } catch (Throwable notYet) {
      return false;
    }
  }
}
