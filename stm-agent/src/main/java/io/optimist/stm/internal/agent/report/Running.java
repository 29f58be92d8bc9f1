package io.optimist.stm.internal.agent.report;

import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What is known of a thread's latest attempt. */
final class Running {
  final Footprint footprint = new Footprint();
  final Set<String> obstacles = new LinkedHashSet<>();
  Tally tally;
  int line;
  @Nullable Integer conflict;
  boolean conflictIsEpoch;

  Running(Tally tally) {
    this.tally = tally;
  }

  void restart(Tally next) {
    tally = next;
    line = 0;
    footprint.clear();
    obstacles.clear();
    conflict = null;
    conflictIsEpoch = false;
  }
}
