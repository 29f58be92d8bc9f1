package io.optimist.stm.internal.runtime.search;

import io.optimist.stm.internal.jdk.Classes;
import java.util.Arrays;

/**
 * The links that relaxed searches follow. A link is registered before the first search along it. A
 * commit that misses the registration took its locks before that search began, so the search sees
 * none of the old state.
 */
public final class Links {
  private static volatile Link[] all = {};

  static {
    Classes.initialize(LinkChange.class); // Now, and not in a commit on a full stack.
    Classes.initialize(Overrides.class);
  }

  private Links() {}

  /** Returns the link's number, or -1 if its field is already searched in another order. */
  public static synchronized int register(Link link) {
    Link[] known = all;
    for (int number = 0; number < known.length; number++) {
      if (known[number].next.shape == link.next.shape) {
        return known[number].hasSameOrderAs(link) ? number : -1;
      }
    }
    Link[] grown = Arrays.copyOf(known, known.length + 1);
    grown[known.length] = link;
    all = grown;
    return known.length;
  }

  public static Link[] all() {
    return all;
  }
}
