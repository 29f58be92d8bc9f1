package io.optimist.stm.internal.benchmarks.applications;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntConsumer;

/** Runs one piece of work on several threads, the caller's among them. */
final class Team {
  private Team() {}

  /** Gives each thread its number, waits for them all, and passes on a failure. */
  static void run(int threads, IntConsumer work) {
    List<CompletableFuture<Void>> others = new ArrayList<>();
    for (int thread = 1; thread < threads; thread++) {
      int number = thread;
      others.add(
          CompletableFuture.runAsync(() -> work.accept(number), task -> new Thread(task).start()));
    }
    work.accept(0);
    others.forEach(CompletableFuture::join);
  }
}
