package io.optimist.stm.internal.benchmarks.workloads;

import io.optimist.stm.internal.lab.workload.Dice;
import io.optimist.stm.internal.lab.workload.PaddedLong;
import io.optimist.stm.internal.lab.workload.Worker;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;

/**
 * Producers and consumers; an operation is one item handed over.
 *
 * <p>The workers are the producers. The consumers run in the background until the round ends, since
 * a measured thread that stopped taking would leave a producer waiting for ever.
 */
public final class BufferWorkload extends TalliedWorkload {
  private static final int LAST_ITEM = 0;

  /** Small enough for {@link Integer#valueOf} to allocate nothing. */
  private static final int LARGEST_ITEM = 100;

  private final Buffer buffer;
  private final int consumerCount;
  private final List<Future<Long>> consumers = new ArrayList<>();
  private long consumed;

  /** Takes an empty buffer. */
  public BufferWorkload(Buffer buffer, int consumerCount) {
    this.buffer = buffer;
    this.consumerCount = consumerCount;
  }

  @Override
  protected Worker newWorker(Dice dice, PaddedLong produced) {
    return () -> {
      int item = 1 + dice.roll(LARGEST_ITEM);
      try {
        buffer.put(item);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new IllegalStateException("interrupted while waiting for room", e);
      }
      produced.add(item);
      return true;
    };
  }

  @Override
  public void beginRound() {
    while (consumers.size() < consumerCount) {
      FutureTask<Long> consumer = new FutureTask<>(this::consume);
      consumers.add(consumer);
      Thread thread = new Thread(consumer, "consumer");
      thread.setDaemon(true);
      thread.start();
    }
  }

  @Override
  public Optional<String> check() throws InterruptedException {
    for (int consumer = 0; consumer < consumers.size(); consumer++) {
      buffer.put(LAST_ITEM);
    }
    try {
      for (Future<Long> consumer : consumers) {
        consumed += consumer.get();
      }
    } catch (ExecutionException e) {
      return Optional.of("a consumer threw " + e.getCause());
    }
    consumers.clear();
    return expect("the sum of the items taken", total(), consumed);
  }

  private long consume() throws InterruptedException {
    long sum = 0;
    for (int item = buffer.take(); item != LAST_ITEM; item = buffer.take()) {
      sum += item;
    }
    return sum;
  }
}
