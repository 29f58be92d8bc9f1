package io.optimist.stm.internal.checker.flow;

import io.optimist.stm.internal.checker.heap.HeapObject;
import io.optimist.stm.internal.checker.heap.Ref;
import io.optimist.stm.internal.checker.heap.Refs;
import java.util.LinkedHashSet;
import java.util.Set;

/**
 * The threads that a method has started and not yet awaited. They are followed in the order of the
 * text, so that a join counts though it stands in a loop or under a condition.
 */
final class Threads {
  /** Threads and futures. */
  private final Set<HeapObject> running = new LinkedHashSet<>(4);

  /** The private objects that those can reach. */
  final Set<HeapObject> lent = new LinkedHashSet<>(4);

  private final boolean startedByCaller;
  private boolean awaitedAll;

  Threads(boolean startedByCaller) {
    this.startedByCaller = startedByCaller;
  }

  boolean areRunning() {
    return !running.isEmpty() || (startedByCaller && !awaitedAll);
  }

  void start(Refs handles, Set<HeapObject> reachable) {
    handles.forEach(handle -> running.add(handle.object()));
    lent.addAll(reachable);
  }

  /** A wait for something else than one of the threads, such as a latch, counts for all. */
  void await(Refs handles) {
    boolean known = false;
    for (Ref handle : handles) {
      known |= running.remove(handle.object());
    }
    if (!known) {
      running.clear();
      awaitedAll = true;
    }
    if (running.isEmpty()) {
      lent.clear();
    }
  }

  void continueAfter(Threads callee) {
    if (callee.awaitedAll) {
      await(new Refs());
    }
    running.addAll(callee.running);
    lent.addAll(callee.lent);
  }

  boolean isLike(Threads other) {
    return awaitedAll == other.awaitedAll
        && running.equals(other.running)
        && lent.equals(other.lent);
  }
}
