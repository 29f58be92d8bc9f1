package io.optimist.stm.internal.agent.config;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Warns of the {@code stm.*} properties that nothing will read. A name with a further dot belongs
 * to whoever has the part before it: a policy, a tool, or {@code stm.internal}. A user's policy may
 * also read plain names, so under one only near misses count.
 */
public final class UnknownProperties {
  private static final int NEAR = 2;

  private UnknownProperties() {}

  public static void warn(boolean policyIsBuiltIn) {
    for (Object key : System.getProperties().keySet()) {
      if (key instanceof String property
          && property.regionMatches(true, 0, Settings.PREFIX, 0, Settings.PREFIX.length())) {
        String meant = meantBy(property, policyIsBuiltIn);
        if (meant != null) {
          System.err.println(
              "Optimist STM: the property "
                  + property
                  + " is unknown, and is ignored. The nearest name is "
                  + Settings.PREFIX
                  + meant);
        }
      }
    }
  }

  /** Returns the nearest setting, or null if the property deserves no warning. */
  static @Nullable String meantBy(String property, boolean policyIsBuiltIn) {
    String name = property.substring(Settings.PREFIX.length());
    // Maven passes its own properties on to the tests' JVM.
    if ((property.startsWith(Settings.PREFIX) && Settings.NAMES.contains(name))
        || name.equals("version")
        || name.equals("skip")) {
      return null;
    }
    String typed = name.replace(".", "").toLowerCase(Locale.ROOT);
    String nearest = null;
    int least = name.contains(".") ? 1 : policyIsBuiltIn ? Integer.MAX_VALUE : NEAR + 1;
    for (String setting : Settings.NAMES) {
      String spelled = setting.toLowerCase(Locale.ROOT);
      int distance = distance(typed, spelled);
      if (typed.length() > NEAR && spelled.startsWith(typed)) {
        distance = Math.min(distance, NEAR); // An abbreviation.
      }
      if (distance < least) {
        least = distance;
        nearest = setting;
      }
    }
    return nearest;
  }

  /** Levenshtein's, by rows. */
  private static int distance(String from, String to) {
    int[] row = new int[to.length() + 1];
    for (int j = 0; j < row.length; j++) {
      row[j] = j;
    }
    for (int i = 0; i < from.length(); i++) {
      int diagonal = row[0]++;
      for (int j = 1; j < row.length; j++) {
        int replaced = diagonal + (from.charAt(i) == to.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
      }
    }
    return row[to.length()];
  }
}
