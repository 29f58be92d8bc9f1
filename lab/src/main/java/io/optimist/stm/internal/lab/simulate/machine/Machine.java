package io.optimist.stm.internal.lab.simulate.machine;

import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.internal.jdk.Threads;
import io.optimist.stm.internal.lab.simulate.probe.FieldName;
import io.optimist.stm.internal.lab.simulate.probe.ProbedRuntime;
import io.optimist.stm.internal.lab.workload.Dice;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;

/** A machine of up to 64 virtual cores, in a JVM that runs a {@link ProbedRuntime}. */
public final class Machine {
  /** A line knows its holders by the bits of one {@code long}. */
  public static final int MOST_CORES = Long.SIZE;

  /** The options that such a JVM needs. The runtime sizes some tables by the number of cores. */
  public static final List<String> JVM_OPTIONS =
      List.of(
          "-Dstm.internal.observer=" + StepObserver.class.getName(),
          "-XX:ActiveProcessorCount=" + MOST_CORES,
          "-XX:CICompilerCount=2",
          "-XX:+UseSerialGC");

  final Scheduler scheduler = new Scheduler(MOST_CORES);
  final FieldPlaces fields;
  final long[] prices = new long[Price.values().length];
  private final IdentityHashMap<ReentrantLock, Deque<Core>> queues = new IdentityHashMap<>();

  Heap heap = new Heap();
  Meter meter = new Meter();

  /** Time goes on from one run to the next, as the runtime expects of a clock. */
  private long time;

  /** Takes the prices in nanoseconds. */
  @SuppressWarnings("EnumOrdinal") // An EnumMap would box on every access.
  public Machine(List<FieldName> probedFields, Map<Price, Double> nanos) {
    fields = new FieldPlaces(probedFields);
    nanos.forEach((price, amount) -> prices[price.ordinal()] = Math.round(amount * 1_000));
  }

  /** Lets go of the objects of earlier runs. */
  public void forgetObjects() {
    heap = new Heap();
  }

  /**
   * Has so many cores each do the work, and returns when all have.
   *
   * @param quantum how far one may run ahead of the others, in picoseconds
   */
  public void run(int count, long quantum, long seed, Meter newMeter, Consumer<Core> work) {
    meter = newMeter;
    heap.forgetLines();
    Dice seeds = new Dice(seed);
    List<Core> cores = new ArrayList<>();
    for (int number = 0; number < count; number++) {
      cores.add(new Core(this, number, seeds.roll(Integer.MAX_VALUE), time));
    }
    scheduler.run(
        cores,
        quantum,
        core -> {
          seedThread(core.nextRandom(Integer.MAX_VALUE));
          work.accept(core);
        });
    cores.forEach(core -> time = Math.max(time, core.time));
  }

  /** Returns the measured time that the last run lost to each kind of shared word. */
  public Map<String, Long> losses() {
    return heap.losses(new WordNames()::of);
  }

  Deque<Core> queueFor(ReentrantLock lock) {
    return queues.computeIfAbsent(lock, unused -> new ArrayDeque<>());
  }

  /** Makes a set that draws from {@code ThreadLocalRandom}, as a skip list may, repeatable. */
  private static void seedThread(long seed) {
    ThreadLocalRandom unused = ThreadLocalRandom.current();
    Memory.putLong(Thread.currentThread(), Threads.RANDOM_SEED, seed);
  }
}
