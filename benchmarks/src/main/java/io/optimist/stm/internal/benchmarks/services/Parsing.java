package io.optimist.stm.internal.benchmarks.services;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Answers with a team's points, by printing its score sheet and parsing that. */
public final class Parsing extends League {
  private static final int TEAM = 5;
  private static final Pattern SCORE = Pattern.compile("[a-z]+\\d+: (\\d+)");

  /** Starts with that many players. */
  public Parsing(int size) {
    super(size);
  }

  @Override
  long answer(int key) {
    StringBuilder sheet = new StringBuilder();
    for (int place = 0; place < TEAM; place++) {
      Player player = after(key, place);
      sheet.append(player.name).append(": ").append(player.points).append('\n');
    }
    long points = 0;
    Matcher score = SCORE.matcher(sheet.toString());
    while (score.find()) {
      points += Long.parseLong(score.group(1));
    }
    return points;
  }
}
