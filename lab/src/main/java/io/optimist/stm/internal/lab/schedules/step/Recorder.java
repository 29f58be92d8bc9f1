package io.optimist.stm.internal.lab.schedules.step;

import static java.util.Objects.requireNonNull;

import io.optimist.stm.internal.lab.schedules.model.Access;
import io.optimist.stm.internal.lab.schedules.model.Cost;
import io.optimist.stm.internal.lab.schedules.model.Event;
import io.optimist.stm.internal.lab.schedules.model.Step;
import io.optimist.stm.internal.lab.schedules.model.Value;
import io.optimist.stm.internal.runtime.entry.Current;
import io.optimist.stm.internal.runtime.setup.AtomicMethod;
import io.optimist.stm.internal.runtime.setup.Observer;
import io.optimist.stm.spi.AbortCause;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Turns what the runtime reports of one operation into events, and asks a pacer before each. */
final class Recorder extends Observer {
  /** An operation that goes on longer is taken to be in a cycle, and is ended by an exception. */
  private static final int MOST_ACCESSES = 2_000;

  private final int operation;
  private final Names names;
  private final Pacer pacer;
  private final List<Event> events = new ArrayList<>();
  private @Nullable Supplier<Event> unfinishedWrite;
  private @Nullable String irrevocableCall;
  private int eventsAtBegin;
  private int accesses;
  private int attempts;
  private boolean inAttempt;
  private int stores;
  private int compareAndSets;

  /** Decides when the operation goes on. It is called on the operation's thread. */
  interface Pacer {
    /** Returns when the step is due, and says whether to record it. */
    boolean await(Step.Kind kind);

    /** Hears that the operation aborted or has to wait. */
    void reject(String cause);
  }

  Recorder(int operation, Names names, Pacer pacer) {
    this.operation = operation;
    this.names = names;
    this.pacer = pacer;
  }

  /** Returns the reads, writes and commits so far. */
  List<Event> events() {
    return events;
  }

  /** Runs the operation on this thread, and returns its response. */
  Event perform(Supplier<String> call) {
    String answer = Tap.listen(this, call);
    finishWrite();
    return new Event(Step.of(operation, Step.Kind.RESPOND), null, answer);
  }

  boolean wasAtomic() {
    return attempts > 0;
  }

  @Nullable String irrevocableCall() {
    return irrevocableCall;
  }

  Cost cost() {
    return Cost.ofOne(stores, compareAndSets);
  }

  @Override
  public void began(AtomicMethod method) {
    if (inAttempt) {
      pacer.reject("restarts");
      unfinishedWrite = null;
      events.subList(eventsAtBegin, events.size()).clear();
    }
    inAttempt = true;
    attempts++;
    eventsAtBegin = events.size();
  }

  @Override
  public void beforeRead(Object holder, long offset, int shape) {
    if (++accesses > MOST_ACCESSES) {
      throw new IllegalStateException("no end after " + MOST_ACCESSES + " reads");
    }
    boolean own = requireNonNull(Current.transaction()).fresh.isFresh(holder, shape);
    if (!own && await(Step.Kind.READ)) {
      events.add(event(Step.Kind.READ, names.accessAt(holder, offset, shape)));
    }
  }

  @Override
  public void beforeWrite(Object holder, long offset, int shape) {
    if (await(Step.Kind.WRITE)) {
      stores++;
      Access old = names.accessAt(holder, offset, shape);
      unfinishedWrite =
          () -> {
            Value written = names.accessAt(holder, offset, shape).after();
            return event(
                Step.Kind.WRITE, new Access(old.holder(), old.field(), old.before(), written));
          };
    }
  }

  @Override
  public void beforeCommit() {
    if (await(Step.Kind.COMMIT)) {
      events.add(Event.of(operation, Step.Kind.COMMIT));
    }
  }

  @Override
  public void committed(AtomicMethod method, boolean relaxed) {
    inAttempt = false;
  }

  @Override
  public void sharedWrite(boolean compareAndSet) {
    if (compareAndSet) {
      compareAndSets++;
    } else {
      stores++;
    }
  }

  @Override
  public void waiting() {
    pacer.reject("blocks");
  }

  @Override
  public void aborted(AtomicMethod method, AbortCause cause) {
    unfinishedWrite = null;
    pacer.reject("aborts (" + cause.name().toLowerCase(Locale.ROOT).replace('_', ' ') + ")");
  }

  @Override
  public void wentIrrevocable(AtomicMethod method, String call) {
    irrevocableCall = call;
  }

  private boolean await(Step.Kind kind) {
    finishWrite();
    return pacer.await(kind);
  }

  /** The runtime reports a write before it happens, so its value is known only at the next call. */
  private void finishWrite() {
    if (unfinishedWrite != null) {
      events.add(unfinishedWrite.get());
      unfinishedWrite = null;
    }
  }

  private Event event(Step.Kind kind, Access access) {
    return new Event(Step.of(operation, kind), access, null);
  }
}
