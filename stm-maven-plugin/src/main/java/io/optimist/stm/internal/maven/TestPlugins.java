package io.optimist.stm.internal.maven;

import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.maven.model.ConfigurationContainer;
import org.apache.maven.model.Plugin;
import org.apache.maven.model.PluginExecution;
import org.apache.maven.plugin.MojoFailureException;
import org.codehaus.plexus.util.xml.Xpp3Dom;
import org.jspecify.annotations.Nullable;

/**
 * Finds the configurations of Surefire and Failsafe under which tests would silently run without
 * the agent. Maven has planned the build before any goal runs, so a goal cannot mend them.
 */
final class TestPlugins {
  static final String ARG_LINE = "argLine";

  /** By plugin, the goal that runs tests. */
  private static final Map<String, String> GOALS =
      Map.of(
          "org.apache.maven.plugins:maven-surefire-plugin", "test",
          "org.apache.maven.plugins:maven-failsafe-plugin", "integration-test");

  /** Maven has already replaced a <code>${argLine}</code> that had a value from the start. */
  private static final Pattern HAS_AGENT =
      Pattern.compile("[@$]\\{argLine}|-javaagent:.*stm-agent");

  private TestPlugins() {}

  static void requireAgentReaches(List<Plugin> plugins, Properties properties, List<String> exempt)
      throws MojoFailureException {
    for (Plugin plugin : plugins) {
      for (PluginExecution execution : runsOfTests(plugin)) {
        String obstacle =
            exempt.contains(execution.getId()) ? null : obstacle(execution, properties);
        if (obstacle != null) {
          throw new MojoFailureException(
              "The execution '%s' of %s would run tests without the agent, so that nothing is atomic: %s. If that is meant, configure this plugin with <withoutAgent>%1$s</withoutAgent>"
                  .formatted(execution.getId(), plugin.getArtifactId(), obstacle));
        }
      }
    }
  }

  /** Maven has merged a plugin's own configuration into that of each of its executions. */
  private static List<PluginExecution> runsOfTests(Plugin plugin) {
    String goal = GOALS.get(plugin.getKey());
    if (goal == null) {
      return List.of();
    }
    if (plugin.getExecutions().isEmpty()) {
      PluginExecution fromCommandLine = new PluginExecution();
      fromCommandLine.setId("default-cli");
      fromCommandLine.setConfiguration(plugin.getConfiguration());
      return List.of(fromCommandLine);
    }
    return plugin.getExecutions().stream()
        .filter(run -> run.getGoals().contains(goal) && !"none".equals(run.getPhase()))
        .filter(
            run ->
                Stream.of("skip", "skipTests").noneMatch(name -> "true".equals(value(run, name))))
        .toList();
  }

  private static @Nullable String obstacle(PluginExecution execution, Properties properties) {
    String forkCount = value(execution, "forkCount");
    if ("0".equals(forkCount == null ? properties.getProperty("forkCount") : forkCount)) {
      return "with a forkCount of 0 they run in Maven's own JVM. Set it to 1 or more";
    }
    String argLine = value(execution, ARG_LINE);
    return argLine == null || HAS_AGENT.matcher(argLine).find()
        ? null
        : "its <argLine> replaces the property of that name. End it with @{argLine}, in place of any ${argLine}";
  }

  private static @Nullable String value(ConfigurationContainer configured, String parameter) {
    Xpp3Dom child =
        configured.getConfiguration() instanceof Xpp3Dom all ? all.getChild(parameter) : null;
    return child == null || child.getValue() == null || child.getValue().isBlank()
        ? null
        : child.getValue().strip();
  }
}
