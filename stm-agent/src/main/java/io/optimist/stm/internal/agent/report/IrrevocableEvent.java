package io.optimist.stm.internal.agent.report;

import jdk.jfr.Category;
import jdk.jfr.Description;
import jdk.jfr.Event;
import jdk.jfr.Label;
import jdk.jfr.Name;

@Name("io.optimist.stm.Irrevocable")
@Label("Irrevocable Switch")
@Description("A transaction came to a call that cannot be undone, and runs alone from there")
@Category("Optimist STM")
final class IrrevocableEvent extends Event {
  @Label("Atomic Method")
  String method = "";

  @Label("Call")
  String call = "";

  static void write(String call) {
    IrrevocableEvent event = new IrrevocableEvent();
    if (event.isEnabled()) {
      event.method = Callers.enclosing();
      event.call = Callers.effect(call);
      event.commit();
    }
  }
}
