package io.optimist.stm.internal.benchmarks.report;

import io.optimist.stm.internal.benchmarks.suite.Contender.Kind;
import io.optimist.stm.internal.benchmarks.suite.Family;
import io.optimist.stm.internal.lab.output.Figure;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;

/** Sums up the workloads' usual settings, mostly as ratios with their spread. */
final class Comparisons {
  private static final String MONITOR = "synchronized";
  private static final int FEW = 2;
  private static final int CROWD = 64;

  private final List<Score> scores;

  private Comparisons(List<Score> scores) {
    this.scores = scores.stream().filter(score -> score.point().isUsual()).toList();
  }

  /** Returns the ratios that the scores allow: by family, then of many threads to few. */
  static List<Comparison> of(List<Score> scores) {
    Comparisons source = new Comparisons(scores);
    List<Comparison> all = new ArrayList<>();
    for (Family family : Family.values()) {
      all.add(family == Family.APPLICATION ? source.overSequential() : source.overMonitor(family));
    }
    all.add(source.crowdOverFew());
    return all.stream().filter(comparison -> !comparison.rows().isEmpty()).toList();
  }

  /** Returns the throughput of each contender on the paper's list. */
  static Comparison ofTheList(List<Score> scores) {
    Comparison list =
        new Comparison(
            "list",
            "The paper's list, in operations per millisecond",
            "contender",
            /* ofRatios= */ false);
    for (Score score : new Comparisons(scores).onFewThreads(Family.SHARED)) {
      if (workloadOf(score).equals("list")) {
        list.put(score.contender(), threadsOf(score), score.figure());
      }
    }
    return list;
  }

  private Comparison overMonitor(Family family) {
    Comparison ratios = ratiosOf(family, MONITOR);
    for (Score score : onFewThreads(family)) {
      if (score.point().contender().isDefault()
          || (score.contender().equals("lock") && score.threads() == 1)) {
        ratio(
                score,
                other -> other.contender().equals(MONITOR) && other.threads() == score.threads())
            .ifPresent(ratio -> ratios.put(workloadOf(score), seriesOf(score), ratio));
      }
    }
    ratios.addMeans();
    return ratios;
  }

  private Comparison overSequential() {
    Comparison ratios = ratiosOf(Family.APPLICATION, "sequential");
    for (Score score : onFewThreads(Family.APPLICATION)) {
      if (score.point().contender().isDefault() || score.contender().equals(MONITOR)) {
        ratio(score, other -> other.point().contender().kind() == Kind.UNPROTECTED)
            .ifPresent(ratio -> ratios.put(workloadOf(score), seriesOf(score), ratio));
      }
    }
    return ratios;
  }

  private Comparison crowdOverFew() {
    String title = "Speed on " + CROWD + " threads over speed on " + FEW;
    Comparison ratios = new Comparison("crowd", title, "contender", /* ofRatios= */ true);
    for (Score score : scores) {
      if (score.threads() == CROWD) {
        ratio(score, other -> other.contender().equals(score.contender()) && other.threads() == FEW)
            .ifPresent(ratio -> ratios.put(score.contender(), workloadOf(score), ratio));
      }
    }
    return ratios;
  }

  private List<Score> onFewThreads(Family family) {
    return scores.stream()
        .filter(score -> score.point().scenario().family() == family && score.threads() <= FEW)
        .toList();
  }

  /** Returns a score over its baseline in the same workload, if that was measured. */
  private Optional<Figure> ratio(Score score, Predicate<Score> isBaseline) {
    return scores.stream()
        .filter(other -> workloadOf(other).equals(workloadOf(score)))
        .filter(isBaseline)
        .findFirst()
        .map(baseline -> score.figure().over(baseline.figure()));
  }

  private static Comparison ratiosOf(Family family, String baseline) {
    String name = family.name().toLowerCase(Locale.ROOT);
    return new Comparison(
        name, family.title() + ": speed over " + baseline, "workload", /* ofRatios= */ true);
  }

  private static String workloadOf(Score score) {
    return score.point().scenario().name();
  }

  private static String seriesOf(Score score) {
    return score.contender() + ", " + threadsOf(score);
  }

  private static String threadsOf(Score score) {
    return score.threads() + (score.threads() == 1 ? " thread" : " threads");
  }
}
