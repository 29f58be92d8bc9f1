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
        options.add(quoted("-D" + name + "=" + build.getProperty(name).strip()));
      }
    }
    return options.add(quoted("-javaagent:" + agent)).toString();
  }

  /**
   * Puts the options last, since JaCoCo's agent has to come before this one. A build that passes
   * through the goal twice adds them once, though JaCoCo may have dropped their quotes.
   */
  static void appendTo(Properties properties, String name, String options) {
    properties.compute(
        name,
        (key, before) ->
            before instanceof String given && !given.isBlank()
                ? unquoted(given).contains(unquoted(options)) ? given : given + " " + options
                : options);
  }

  /**
   * JaCoCo splits the line again, and knows only double quotes around a whole option. There are no
   * escapes, so such a quote within one goes between single quotes.
   */
  private static String quoted(String option) {
    return '"' + option.replace("\"", "\"'\"'\"") + '"';
  }

  private static String unquoted(String options) {
    return options.replace("\"", "");
  }
}
