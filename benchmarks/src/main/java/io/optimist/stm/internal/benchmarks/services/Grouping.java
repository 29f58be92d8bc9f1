package io.optimist.stm.internal.benchmarks.services;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Answers with the size of a player's division, from a scratch map of lists. */
public final class Grouping extends League {
  private static final int DIVISIONS = 7;

  /** Starts with that many players. */
  public Grouping(int size) {
    super(size);
  }

  @Override
  long answer(int key) {
    Map<Long, List<Player>> divisions = new HashMap<>();
    for (Player player : players) {
      divisions.computeIfAbsent(player.points % DIVISIONS, unused -> new ArrayList<>()).add(player);
    }
    return divisions.getOrDefault(players.get(key).points % DIVISIONS, List.of()).size();
  }
}
