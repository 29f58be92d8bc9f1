package io.optimist.stm.internal.benchmarks.services;

/** Answers with the edit distance between two line-ups, found in a scratch array. */
public final class Spelling extends League {

  /** Starts with that many players. */
  public Spelling(int size) {
    super(size);
  }

  @Override
  long answer(int key) {
    return distance(lineUp(key), lineUp(key + players.size() / 2));
  }

  private String lineUp(int key) {
    return after(key, 0).name + after(key, 1).name + after(key, 2).name + after(key, 3).name;
  }

  static int distance(String from, String to) {
    int[] costs = new int[to.length() + 1];
    for (int column = 0; column < costs.length; column++) {
      costs[column] = column;
    }
    for (int row = 0; row < from.length(); row++) {
      int diagonal = costs[0];
      costs[0] = row + 1;
      for (int column = 0; column < to.length(); column++) {
        int replace = diagonal + (from.charAt(row) == to.charAt(column) ? 0 : 1);
        diagonal = costs[column + 1];
        costs[column + 1] = Math.min(replace, 1 + Math.min(diagonal, costs[column]));
      }
    }
    return costs[to.length()];
  }
}
