package io.optimist.tests.unlogged;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Puts every sequence of writers at every choice of steps of each reader's unlogged attempt. The
 * answer must be one that the reader gives alone, before or after one of the writers that
 * interrupted it.
 */
final class Interleavings<S> {
  private final Supplier<S> factory;
  private final Map<String, Function<S, ?>> readers = new LinkedHashMap<>();
  private final Map<String, Consumer<S>> writers = new LinkedHashMap<>();
  private int survived;
  private int gaveUp;

  Interleavings(Supplier<S> factory) {
    this.factory = factory;
  }

  Interleavings<S> reader(String name, Function<S, ?> reader) {
    readers.put(name, reader);
    return this;
  }

  Interleavings<S> writer(String name, Consumer<S> writer) {
    writers.put(name, writer);
    return this;
  }

  void check(int writersPerRun) {
    readers.keySet().forEach(reader -> chooseWriters(reader, new ArrayList<>(), writersPerRun));
    if (survived == 0 || gaveUp == 0) {
      throw new AssertionError(
          survived + " unlogged attempts outlived a writer, and " + gaveUp + " gave up");
    }
  }

  private void chooseWriters(String reader, List<String> chosen, int count) {
    if (chosen.size() == count) {
      chooseSteps(reader, chosen, serialAnswers(reader, chosen), new int[count], 0);
      return;
    }
    for (String writer : writers.keySet()) {
      chosen.add(writer);
      chooseWriters(reader, chosen, count);
      chosen.remove(chosen.size() - 1);
    }
  }

  private List<Object> serialAnswers(String reader, List<String> chosen) {
    S state = factory.get();
    var answers = new ArrayList<>();
    for (int done = 0; done <= chosen.size(); done++) {
      answers.add(Interrupter.watch(() -> readers.get(reader).apply(state), step -> {}).answer());
      if (done < chosen.size()) {
        writers.get(chosen.get(done)).accept(state);
      }
    }
    return answers;
  }

  /** Returns the most writers that any of these runs came to. */
  private int chooseSteps(
      String reader, List<String> chosen, List<Object> answers, int[] steps, int fixed) {
    if (fixed == steps.length) {
      return run(reader, chosen, answers, steps);
    }
    int most = 0;
    for (steps[fixed] = fixed == 0 ? 0 : steps[fixed - 1]; ; steps[fixed]++) {
      int reached = chooseSteps(reader, chosen, answers, steps, fixed + 1);
      most = Math.max(most, reached);
      if (reached <= fixed) {
        return most;
      }
    }
  }

  private int run(String reader, List<String> chosen, List<Object> answers, int[] steps) {
    S state = factory.get();
    Supplier<?> call = () -> readers.get(reader).apply(state);
    Interrupter.rested(call);
    int[] done = {0};
    var made =
        Interrupter.watch(
            call,
            step -> {
              while (done[0] < steps.length && steps[done[0]] == step) {
                writers.get(chosen.get(done[0]++)).accept(state);
              }
            });
    if (!answers.subList(0, done[0] + 1).contains(made.answer())) {
      throw new AssertionError(
          "%s gave %s with %s at steps %s; alone it gives %s"
              .formatted(reader, made.answer(), chosen, Arrays.toString(steps), answers));
    }
    if (made.attempted()) {
      gaveUp++;
    } else if (done[0] > 0) {
      survived++;
    }
    return done[0];
  }
}
