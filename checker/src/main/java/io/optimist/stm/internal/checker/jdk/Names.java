package io.optimist.stm.internal.checker.jdk;

import io.optimist.stm.internal.agent.config.Wildcards;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** A set of names, written with spaces between them and {@code *} for any characters. */
public final class Names {
  private final Set<String> exact = new HashSet<>();
  private final List<String> patterns = new ArrayList<>();

  public Names(String names) {
    for (String name : names.split(" ", -1)) {
      (name.contains("*") ? patterns : exact).add(name);
    }
  }

  public boolean contains(String name) {
    for (String pattern : patterns) {
      if (Wildcards.match(pattern, name)) {
        return true;
      }
    }
    return exact.contains(name);
  }
}
