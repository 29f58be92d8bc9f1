package io.optimist.stm.internal.benchmarks.services;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/** The everyday services compute what they say, so that none is measured doing nothing. */
class AnswersTest {
  @Test
  void spellingFindsTheEditDistance() {
    assertThat(Spelling.distance("kitten", "sitting")).isEqualTo(3);
    assertThat(new Spelling(8).query(0)).as("players 0 to 3 against 4 to 7").isEqualTo(4);
  }

  @Test
  void parsingReadsBackATeamsPoints() {
    Service league = new Parsing(20);
    long points = league.update(3) + league.update(4) + league.update(4);
    assertThat(league.query(0)).isEqualTo(points);
    assertThat(league.query(5)).isZero();
  }

  @Test
  void groupingSetsAWinnerApart() {
    Service league = new Grouping(10);
    league.update(0);
    assertThat(league.query(0)).isOne();
    assertThat(league.query(1)).isEqualTo(9);
  }

  @Test
  void geometrySumsOverAllPlayers() {
    assertThat(new Geometry(10).query(0)).isEqualTo(Math.round(10 * (20 * 0.6 - 50 * 0.8)));
  }

  @Test
  void theCacheEvictsWhatWasUsedLongestAgo() {
    Service cache = new LruCache(5);
    for (int key : new int[] {0, 1, 2, 3, 0, 4}) {
      cache.update(key);
    }
    assertThat(cache.query(0)).isOne();
    assertThat(cache.query(1)).isZero();
  }

  @Test
  void eachPlayerIsRankedInOneHeat() {
    Service league = new Rankings(6);
    for (int key = 0; key < 6; key++) {
      assertThat(league.query(key)).isEqualTo("player0".length());
    }
  }
}
