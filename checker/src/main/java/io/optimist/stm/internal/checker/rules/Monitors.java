package io.optimist.stm.internal.checker.rules;

import io.optimist.stm.internal.checker.flow.Activation;
import io.optimist.stm.internal.checker.flow.Event;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** A shared monitor makes a transaction irrevocable only if it writes meanwhile. */
final class Monitors {
  private Monitors() {}

  /** Returns whether the activation writes, itself or in a call, before it lets the monitor go. */
  static boolean writesUnder(Activation activation, Event.Monitor monitor) {
    List<Event> events = activation.events();
    return anyWrites(
        events.subList(events.indexOf(monitor) + 1, events.size()).stream()
            .takeWhile(Monitors::mayBeLocked)
            .toList());
  }

  private static boolean mayBeLocked(Event event) {
    if (event instanceof Event.Call call) {
      return call.detached() || call.callee().context().locked();
    }
    return event instanceof Event.Write write
        ? write.locked()
        : !(event instanceof Event.Monitor next) || next.nested();
  }

  /** Returns whether there is a write among the events or their callees'. */
  static boolean anyWrites(List<Event> events) {
    Set<Activation> seen = new HashSet<>();
    for (Deque<Event> pending = new ArrayDeque<>(events); !pending.isEmpty(); ) {
      Event event = pending.remove();
      if (event instanceof Event.Write) {
        return true;
      } else if (event instanceof Event.Call call && !call.detached() && seen.add(call.callee())) {
        pending.addAll(call.callee().events());
      }
    }
    return false;
  }
}
