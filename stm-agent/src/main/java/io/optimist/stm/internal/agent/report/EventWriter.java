package io.optimist.stm.internal.agent.report;

import io.optimist.stm.internal.agent.define.StackRoom;
import io.optimist.stm.internal.runtime.setup.Incidents;
import io.optimist.stm.spi.AbortCause;
import jdk.jfr.FlightRecorder;

/**
 * Writes incidents as events. It is loaded in the middle of loading the recorder, so nothing but
 * running its methods may need a class of the recorder's. An event for which there is no memory or
 * stack is dropped.
 */
final class EventWriter implements Incidents.Listener {
  private EventWriter() {}

  static void connect() {
    Incidents.listen(new EventWriter());
  }

  @Override
  public void aborted(AbortCause cause) {
    try {
      if (isRecorderRunning()) {
        AbortEvent.write(cause);
      }
    } catch (VirtualMachineError | LinkageError exhausted) {
      // The transaction matters more than its event.
    }
  }

  @Override
  public void wentIrrevocable(String call) {
    try {
      if (isRecorderRunning()) {
        IrrevocableEvent.write(call);
      }
    } catch (VirtualMachineError | LinkageError exhausted) {
      // As above.
    }
  }

  private static boolean isRecorderRunning() {
    StackRoom.require(); // The first event initialises classes.
    return FlightRecorder.isInitialized();
  }
}
