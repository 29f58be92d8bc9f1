package io.optimist.stm.internal.benchmarks.services;

import io.optimist.stm.Atomic;
import java.util.ArrayList;
import java.util.List;

/**
 * Shared players, about whom a subclass computes an answer in objects of its own. An update awards
 * points that depend on the answer, and the total is the sum of all points.
 */
abstract class League implements Service {
  final List<Player> players = new ArrayList<>();

  League(int size) {
    for (int key = 0; key < size; key++) {
      players.add(new Player("player" + key));
    }
  }

  abstract long answer(int key);

  @Atomic
  @Override
  public long query(int key) {
    return answer(key);
  }

  @Atomic
  @Override
  public long update(int key) {
    long award = 1L + Math.floorMod(answer(key), 3);
    players.get(key).points += award;
    return award;
  }

  @Atomic
  @Override
  public long total() {
    return players.stream().mapToLong(player -> player.points).sum();
  }

  /** Returns the player that many places on, going round at the end. */
  final Player after(int key, int places) {
    return players.get((key + places) % players.size());
  }

  static final class Player {
    final String name;
    long points;

    Player(String name) {
      this.name = name;
    }
  }
}
