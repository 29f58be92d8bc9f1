package io.optimist.stm.internal.checker.jdk;

import io.optimist.stm.internal.agent.config.Wildcards;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** A set of names, written with spaces between them and {@code *} for any characters. */
public final class Names {
  private final List<String> patterns;
  private final Map<String, Boolean> answers = new ConcurrentHashMap<>();

  public Names(String names) {
    patterns = List.of(names.split(" ", -1));
  }

  public boolean contains(String name) {
    return answers.computeIfAbsent(
        name, unused -> patterns.stream().anyMatch(pattern -> Wildcards.match(pattern, name)));
  }
}
