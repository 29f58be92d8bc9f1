package io.optimist.stm.internal.benchmarks.applications;

import io.optimist.stm.Atomic;

/** The points that one pass of k-means has given to one centre. */
final class Cluster {
  private final double[] sums;
  private int members;

  Cluster(int dimensions) {
    sums = new double[dimensions];
  }

  /** Adds a point, and returns how many there are. */
  @Atomic
  int add(double[] point) {
    for (int axis = 0; axis < sums.length; axis++) {
      sums[axis] += point[axis];
    }
    return ++members;
  }

  /** Returns the mean of the points, or the old centre if there are none. The pass must be over. */
  double[] centre(double[] old) {
    if (members == 0) {
      return old;
    }
    double[] mean = new double[sums.length];
    for (int axis = 0; axis < sums.length; axis++) {
      mean[axis] = sums[axis] / members;
    }
    return mean;
  }
}
