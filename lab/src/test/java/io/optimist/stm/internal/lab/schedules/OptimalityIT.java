package io.optimist.stm.internal.lab.schedules;

import static org.assertj.core.api.Assertions.assertThat;

import io.optimist.stm.datastructures.SequentialIntList;
import io.optimist.stm.internal.lab.Exhaustive;
import io.optimist.stm.internal.lab.schedules.AlgorithmTwo.Result;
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
 * Compares {@code relaxed} with the paper's algorithm as printed. The test prints what each
 * rejects, which docs/schedules.md quotes from a run with {@code -Dtest.exhaustive=true}.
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
  void onThePapersListItRejectsOnlyWritesThatRestOnALinkThatIsGone() throws Exception {
    for (Comparison each : compare(SequentialIntList.class, SPACES)) {
      assertThat(each.byAlgorithm.keySet()).contains(Result.READS_A_REMOVED_NODE);
      assertThat(each.byRelaxed.keySet()).doesNotContain(Result.ACCEPTS, Result.LINK_CHANGED_BACK);
      List<Schedule> rejected = each.byRelaxed.values().stream().flatMap(List::stream).toList();
      assertThat(rejected).noneMatch(AlgorithmTwo::writesOnlyWhereLinksHold);
      boolean pairs = each.corpus.bounds().operations() == 2;
      boolean sampled = each.corpus.bounds().samples() != Bounds.EVERY;
      if (pairs || sampled) {
        assertThat(rejected.size())
            .isLessThanOrEqualTo(pairs ? 0 : observable(each.corpus).size() / 200);
      }
    }
  }

  @Test
  void onAListThatLetsNodesOutItAcceptsWhatAlgorithmTwoAccepts() throws Exception {
    for (Comparison each :
        compare(OpenLists.Returning.class, SPACES.subList(0, Exhaustive.ON ? 3 : 1))) {
      assertThat(each.byRelaxed)
          .containsKey(Result.READS_A_REMOVED_NODE)
          .isEqualTo(each.byAlgorithm);
    }
  }

  /** The observable schedules that each rejects, by what Algorithm 2 makes of them. */
  private record Comparison(
      Corpus corpus,
      Map<Result, List<Schedule>> byAlgorithm,
      Map<Result, List<Schedule>> byRelaxed) {}

  private static List<Comparison> compare(Class<?> set, List<Bounds> spaces) throws Exception {
    var fork = new Fork(set.getName(), List.of(System.getProperty("java.class.path")), false);
    List<Corpus> corpora =
        fork.run(
                UnprotectedPolicy.NAME,
                new Enumerate(new ArrayList<>(spaces)),
                Enumerate.Found.class)
            .corpora();
    List<Schedule> all = corpora.stream().flatMap(corpus -> observable(corpus).stream()).toList();
    BitSet accepted = fork.run("relaxed", new Accepts(all), BitSet.class);
    List<Comparison> comparisons = new ArrayList<>();
    int index = 0;
    for (Corpus corpus : corpora) {
      var each = new Comparison(corpus, new EnumMap<>(Result.class), new EnumMap<>(Result.class));
      for (Schedule schedule : observable(corpus)) {
        Result result = AlgorithmTwo.run(schedule);
        if (result != Result.ACCEPTS) {
          each.byAlgorithm.computeIfAbsent(result, unused -> new ArrayList<>()).add(schedule);
        }
        if (!accepted.get(index++)) {
          each.byRelaxed.computeIfAbsent(result, unused -> new ArrayList<>()).add(schedule);
        }
      }
      System.out.printf(
          "%s, %s: %d observable%n",
          set.getSimpleName(), corpus.bounds(), observable(corpus).size());
      print("Algorithm 2", each.byAlgorithm);
      print("relaxed", each.byRelaxed);
      comparisons.add(each);
    }
    return comparisons;
  }

  private static List<Schedule> observable(Corpus corpus) {
    return corpus.entries().stream()
        .filter(Corpus.Entry::correct)
        .map(Corpus.Entry::schedule)
        .toList();
  }

  private static void print(String rejecter, Map<Result, List<Schedule>> rejected) {
    rejected.forEach(
        (reason, schedules) -> {
          String smallest = ScriptWriter.write(Collections.min(schedules, Schedule.SMALLEST_FIRST));
          System.out.printf(
              "  %s rejects %d %s, as in: %s%n",
              rejecter, schedules.size(), reason, smallest.replace("\n", "; "));
        });
  }
}
