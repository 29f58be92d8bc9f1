package io.optimist.stm.internal.maven;

import java.io.File;
import java.util.Properties;
import java.util.StringJoiner;
import java.util.TreeSet;
import java.util.regex.Pattern;

/** Writes the agent's JVM options in the syntax of an {@code argLine}. */
final class AgentOptions {
  /** The properties that are Maven's business, and not the agent's or a policy's. */
  private static final Pattern OF_THE_BUILD =
      Pattern.compile("stm\\.(version|skip|(check|guard|options)\\..*)");

  private AgentOptions() {}

  /**
   * The settings have to be among the options: Surefire sets the properties that it passes on only
   * after the agent has started.
   */
  static String of(File agent, Properties build) {
    StringJoiner options = new StringJoiner(" ");
    for (String name : new TreeSet<>(build.stringPropertyNames())) {
      if (name.startsWith("stm.") && !OF_THE_BUILD.matcher(name).matches()) {
        // With the quote in this place, Surefire does not warn that the property is given twice.
        options.add("-D" + quoted(name + "=" + build.getProperty(name).strip()));
      }
    }
    return options.add(quoted("-javaagent:" + agent)).toString();
  }

  /**
   * Puts the options last, since JaCoCo's agent has to come before this one. A build that passes
   * through the goal twice adds them once.
   */
  static void appendTo(Properties properties, String name, String options) {
    properties.compute(
        name,
        (key, before) ->
            before instanceof String given && !given.isBlank()
                ? given.contains(options) ? given : given + " " + options
                : options);
  }

  /** An {@code argLine} has no escapes, so a double quote goes between single ones. */
  private static String quoted(String option) {
    return '"' + option.replace("\"", "\"'\"'\"") + '"';
  }
}
