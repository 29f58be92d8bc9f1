package io.optimist.stm.internal.benchmarks.applications;

import io.optimist.stm.internal.benchmarks.workloads.Guard;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Collectors;

/**
 * A fixed number of passes of k-means over seeded points. Each thread takes a slice of the points,
 * finds each one's nearest centre by itself, and adds it to that centre's shared {@link Cluster}.
 *
 * <p>Coordinates are whole numbers, so their sums are exact in any order, and every run must end
 * with the very same centres.
 */
public final class KMeansWorkload extends Application<double[][]> {
  private static final int DIMENSIONS = 16;
  private static final int CLUSTERS = 32;
  private static final int PASSES = 4;
  private static final int EXTENT = 1_000;
  private static final int SCATTER = 150;

  private final Guard guard;
  private final int threads;
  private final double[][] points;
  private final double[][] expected;

  /** Scatters that many points around as many sources as there are clusters. */
  public KMeansWorkload(Guard guard, int size, int threads) {
    this.guard = guard;
    this.threads = threads;
    Random random = new Random(1);
    int[][] sources = new int[CLUSTERS][];
    Arrays.setAll(sources, source -> random.ints(DIMENSIONS, 0, EXTENT).toArray());
    points = new double[size][DIMENSIONS];
    for (double[] point : points) {
      int[] source = sources[random.nextInt(CLUSTERS)];
      Arrays.setAll(point, axis -> source[axis] + Math.rint(SCATTER * random.nextGaussian()));
    }
    expected = centresWithoutSharing(points);
  }

  @Override
  double[][] run() {
    double[][] centres = firstCentres(points);
    for (int pass = 0; pass < PASSES; pass++) {
      Cluster[] clusters = new Cluster[centres.length];
      Arrays.setAll(clusters, index -> new Cluster(DIMENSIONS));
      Team.run(threads, thread -> assignSlice(thread, centres, clusters));
      Arrays.setAll(centres, index -> clusters[index].centre(centres[index]));
    }
    return centres;
  }

  @Override
  Optional<String> problemWith(double[][] centres) {
    return Arrays.deepEquals(centres, expected)
        ? Optional.empty()
        : Optional.of("the centres differ from those of a sequential run");
  }

  private void assignSlice(int thread, double[][] centres, Cluster[] clusters) {
    int end = points.length * (thread + 1) / threads;
    for (int index = points.length * thread / threads; index < end; index++) {
      double[] point = points[index];
      Cluster cluster = clusters[nearest(point, centres)];
      guard.update(() -> cluster.add(point));
    }
  }

  private static double[][] firstCentres(double[][] points) {
    return Arrays.copyOf(points, Math.min(CLUSTERS, points.length));
  }

  private static int nearest(double[] point, double[][] centres) {
    int nearest = 0;
    double least = Double.POSITIVE_INFINITY;
    for (int index = 0; index < centres.length; index++) {
      double squared = 0;
      for (int axis = 0; axis < point.length; axis++) {
        double difference = point[axis] - centres[index][axis];
        squared += difference * difference;
      }
      if (squared < least) {
        least = squared;
        nearest = index;
      }
    }
    return nearest;
  }

  /** Finds the right answer with no thread, lock or transaction. */
  private static double[][] centresWithoutSharing(double[][] points) {
    double[][] centres = firstCentres(points);
    for (int pass = 0; pass < PASSES; pass++) {
      Map<Integer, List<double[]>> members =
          Arrays.stream(points).collect(Collectors.groupingBy(point -> nearest(point, centres)));
      members.forEach((index, group) -> centres[index] = meanOf(group));
    }
    return centres;
  }

  private static double[] meanOf(List<double[]> group) {
    double[] mean = new double[DIMENSIONS];
    Arrays.setAll(
        mean, axis -> group.stream().mapToDouble(point -> point[axis]).sum() / group.size());
    return mean;
  }
}
