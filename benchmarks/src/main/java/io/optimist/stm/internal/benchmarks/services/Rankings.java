package io.optimist.stm.internal.benchmarks.services;

import java.util.Comparator;
import java.util.stream.Collectors;

/** Answers with the length of a ranking that a stream filters, sorts and joins. */
public final class Rankings extends League {
  private static final int HEATS = 6;

  /** Starts with that many players. */
  public Rankings(int size) {
    super(size);
  }

  @Override
  long answer(int key) {
    return players.stream()
        .filter(
            player -> Math.floorMod(player.points + player.name.hashCode(), HEATS) == key % HEATS)
        .sorted(Comparator.comparingLong(player -> -player.points))
        .map(player -> player.name)
        .collect(Collectors.joining(", "))
        .length();
  }
}
