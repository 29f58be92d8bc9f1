package io.optimist.stm.internal.lab.schedules;

import static org.assertj.core.api.Assertions.assertThat;

import io.optimist.stm.datastructures.SequentialIntList;
import io.optimist.stm.internal.lab.Exhaustive;
import io.optimist.stm.internal.lab.schedules.explore.Bounds;
import io.optimist.stm.internal.lab.schedules.explore.Corpus;
import io.optimist.stm.internal.lab.schedules.explore.Enumerate;
import io.optimist.stm.internal.lab.schedules.explore.Job;
import io.optimist.stm.internal.lab.schedules.file.ScriptWriter;
import io.optimist.stm.internal.lab.schedules.model.Run;
import io.optimist.stm.internal.lab.schedules.model.Schedule;
import io.optimist.stm.internal.lab.schedules.step.Execution;
import io.optimist.stm.internal.lab.schedules.step.Stage;
import io.optimist.stm.internal.lab.schedules.step.UnprotectedPolicy;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/**
 * {@code relaxed} rejects an observable schedule just where the paper's algorithm does. The test
 * prints the reasons, which docs/schedules.md quotes from a run with {@code
 * -Dtest.exhaustive=true}.
 */
class OptimalityIT {
  private static final List<Bounds> SPACES =
      Exhaustive.ON
          ? List.of(
              new Bounds(2, 3, Bounds.EVERY, 1),
              new Bounds(2, 4, Bounds.EVERY, 1),
              new Bounds(3, 2, Bounds.EVERY, 1),
              new Bounds(3, 4, 100_000, 1))
          : List.of(new Bounds(2, 3, Bounds.EVERY, 1), new Bounds(3, 3, 2_000, 2));

  private final Fork fork =
      new Fork(
          SequentialIntList.class.getName(), List.of(System.getProperty("java.class.path")), false);

  /** Returns which of the schedules the JVM's policy accepts. */
  private record Accepts(List<Schedule> schedules) implements Job<BitSet> {
    @Override
    public BitSet run(Stage stage) {
      var accepted = new BitSet();
      for (int i = 0; i < schedules.size(); i++) {
        try (Execution execution = stage.start(schedules.get(i).scenario())) {
          accepted.set(i, execution.follow(schedules.get(i)) instanceof Run.Accepted);
        }
      }
      return accepted;
    }
  }

  @Test
  void relaxedAcceptsWhatAlgorithmTwoAccepts() throws Exception {
    List<Corpus> corpora =
        fork.run(UnprotectedPolicy.NAME, new Enumerate(SPACES), Enumerate.Found.class).corpora();
    List<Schedule> all = corpora.stream().flatMap(corpus -> observable(corpus).stream()).toList();
    BitSet accepted = fork.run("relaxed", new Accepts(all), BitSet.class);

    int index = 0;
    for (Corpus corpus : corpora) {
      Map<AlgorithmTwo.Result, List<Schedule>> rejected = new EnumMap<>(AlgorithmTwo.Result.class);
      for (Schedule schedule : observable(corpus)) {
        if (!accepted.get(index++)) {
          rejected
              .computeIfAbsent(AlgorithmTwo.run(schedule), unused -> new ArrayList<>())
              .add(schedule);
        }
      }
      print(corpus, rejected);
      assertThat(rejected.keySet())
          .doesNotContain(AlgorithmTwo.Result.ACCEPTS)
          .contains(AlgorithmTwo.Result.READS_A_REMOVED_NODE);
      // Without this, a model that rejected everything would pass.
      assertThat(observable(corpus))
          .filteredOn(schedule -> AlgorithmTwo.run(schedule) != AlgorithmTwo.Result.ACCEPTS)
          .hasSize(rejected.values().stream().mapToInt(List::size).sum());
    }
  }

  private static List<Schedule> observable(Corpus corpus) {
    return corpus.entries().stream()
        .filter(Corpus.Entry::correct)
        .map(Corpus.Entry::schedule)
        .toList();
  }

  private static void print(Corpus corpus, Map<AlgorithmTwo.Result, List<Schedule>> rejected) {
    System.out.println(corpus.bounds() + ": " + observable(corpus).size() + " observable");
    rejected.forEach(
        (reason, schedules) -> {
          String smallest = ScriptWriter.write(Collections.min(schedules, Schedule.SMALLEST_FIRST));
          System.out.printf(
              "  %d %s, as in: %s%n", schedules.size(), reason, smallest.replace("\n", "; "));
        });
  }
}
