package io.optimist.stm.internal.benchmarks.services;

/** Answers with a sum over small records, which the JIT compiler need never allocate. */
public final class Geometry extends League {

  /** Starts with that many players. */
  public Geometry(int size) {
    super(size);
  }

  @Override
  long answer(int key) {
    double sum = 0;
    for (Player player : players) {
      Offset offset = new Offset(player.points % 100, key).minus(new Offset(50, 20)).turned();
      sum += offset.dot(new Offset(0.6, 0.8));
    }
    return Math.round(sum);
  }

  private record Offset(double east, double north) {
    Offset minus(Offset other) {
      return new Offset(east - other.east, north - other.north);
    }

    Offset turned() {
      return new Offset(-north, east);
    }

    double dot(Offset other) {
      return east * other.east + north * other.north;
    }
  }
}
