package io.optimist.stm.internal.lab.simulate.machine;

import io.optimist.stm.internal.lab.simulate.probe.Probes;
import io.optimist.stm.internal.lab.workload.Dice;
import java.util.Deque;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * A virtual core: a thread, and a clock in picoseconds that all it does moves on.
 *
 * <p>A core may run a quantum ahead of the earliest other one. But it has to be the earliest to
 * take a line from others, to look again at what it is waiting for, and to queue for a lock.
 */
public final class Core implements Probes.Listener {
  private static final long PICOS_PER_NANO = 1_000;

  private final Machine machine;
  private final Scheduler scheduler;
  private final int number;
  private final long bit;
  private final Dice dice;
  private final long[] prices;
  private final FieldLines fields;

  long time;

  /** Whether the attempt would have no barriers outside the simulation. */
  boolean inFastEngine;

  private int monitors;

  /**
   * How long it has waited since its last access. If the next is to the same line, it polls that.
   */
  private long waited;

  private @Nullable Line lastLine;

  private long commits;
  private @Nullable String irrevocableCall;

  Core(Machine machine, int number, long seed, long time) {
    this.machine = machine;
    this.scheduler = machine.scheduler;
    this.prices = machine.prices;
    this.fields = new FieldLines(machine.fields, machine.heap);
    this.number = number;
    this.bit = 1L << number;
    this.dice = new Dice(seed);
    this.time = time;
  }

  public int number() {
    return number;
  }

  public long time() {
    return time;
  }

  /** Returns how many attempts have come to their commit. */
  public long commits() {
    return commits;
  }

  public @Nullable String irrevocableCall() {
    return irrevocableCall;
  }

  /** Pays for the call of an operation. */
  public void call() {
    scheduler.noteProgress();
    inFastEngine = false;
    keepPace();
    pay(Price.CALL);
  }

  @Override
  public void access(Object holder, long offset, int kind) {
    use(machine.heap.lineAt(holder, offset), kind);
  }

  @Override
  public void accessField(@Nullable Object holder, int field, int kind) {
    use(fields.lineOf(holder, field), kind);
  }

  @Override
  public void fence() {
    pay(Price.ATOMIC);
  }

  @Override
  public void holdMonitors(int change) {
    monitors += change;
  }

  @Override
  public void spin() {
    waitFor(priceOf(Price.SPIN));
  }

  @Override
  public void giveWay() {
    waitFor(priceOf(Price.SYSCALL));
  }

  @Override
  public void sleep(long nanos) {
    waitFor(priceOf(Price.SYSCALL) + nanos * PICOS_PER_NANO + priceOf(Price.WAKE));
  }

  /** Queues as for a fair lock, which a {@code tryLock} may still jump. */
  @Override
  public void lock(ReentrantLock lock) {
    becomeEarliest();
    Deque<Core> queue = machine.queueFor(lock);
    queue.add(this);
    while (!(equals(queue.peek()) && Probes.tryLock(lock))) {
      long since = time;
      pay(Price.SYSCALL);
      scheduler.sleep(this);
      machine.heap.lineAt(lock, 0).lost += machine.meter.countWait(since, time);
    }
    queue.remove();
  }

  @Override
  public void unlocked(ReentrantLock lock) {
    Core first = machine.queueFor(lock).peek();
    if (first != null && scheduler.wake(first, time + priceOf(Price.WAKE))) {
      pay(Price.SYSCALL);
    }
  }

  @Override
  public boolean isAwaited(ReentrantLock lock) {
    return !machine.queueFor(lock).isEmpty();
  }

  @Override
  public long nanoTime() {
    return time / PICOS_PER_NANO;
  }

  @Override
  public int hashOf(Object object) {
    return machine.heap.hashOf(object);
  }

  @Override
  public int nextRandom(int bound) {
    return dice.roll(bound);
  }

  void pay(Price price) {
    time += priceOf(price);
  }

  void countCommit() {
    commits++;
  }

  void countAbort(boolean unlogged) {
    pay(Price.ABORT);
    machine.meter.countAbort(time, unlogged);
  }

  void goIrrevocable(String call) {
    irrevocableCall = call;
  }

  private void use(Line line, int kind) {
    if (waited > 0) {
      endWait(line);
    } else {
      keepPace();
    }
    lastLine = line;
    if (kind == Probes.READ) {
      if (!line.mayRead(bit, scheduler.allCores())) {
        stall(line, line.share(bit, time, priceOf(Price.TRANSFER)));
      }
    } else if (!line.mayWrite(bit)) {
      becomeEarliest();
      stall(line, line.take(bit, time, priceOf(Price.TRANSFER)));
    }
    if (kind == Probes.ATOMIC) {
      pay(Price.ATOMIC);
    } else if (!inFastEngine) {
      pay(kind == Probes.READ ? Price.LOAD : Price.STORE);
    }
  }

  @SuppressWarnings("EnumOrdinal") // The machine fills the array likewise.
  private long priceOf(Price price) {
    return prices[price.ordinal()];
  }

  private void keepPace() {
    if (scheduler.isBeyondQuantum(time)) {
      becomeEarliest();
    }
  }

  /** A core that holds a monitor runs on, since another would block on it outside the model. */
  private void becomeEarliest() {

    if (monitors == 0) {
      scheduler.awaitTurn(this);
    }
  }

  private void stall(Line line, long until) {
    line.lost += machine.meter.within(time, until);
    time = until;
  }

  /** A wait is counted once the others have caught up, when it is known what part is measured. */
  private void endWait(Line next) {
    becomeEarliest();
    long measured = machine.meter.countWait(time - waited, time);
    if (next == lastLine && !next.isOnlyIn(bit)) {
      next.lost += measured;
    }
    waited = 0;
  }

  private void waitFor(long duration) {

    time += duration;
    waited += duration;
  }
}
