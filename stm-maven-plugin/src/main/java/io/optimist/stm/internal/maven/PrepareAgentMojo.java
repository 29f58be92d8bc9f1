package io.optimist.stm.internal.maven;

import java.io.File;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import org.apache.maven.artifact.Artifact;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.plugin.AbstractMojo;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.project.MavenProject;

/**
 * Adds the agent, and the build's {@code stm.*} settings, to the options that Surefire and Failsafe
 * start their JVMs with.
 */
@Mojo(name = "prepare-agent", defaultPhase = LifecyclePhase.INITIALIZE, threadSafe = true)
@SuppressWarnings("NullAway.Init") // Maven sets the parameters.
public final class PrepareAgentMojo extends AbstractMojo {
  private static final String AGENT = "io.optimist:stm-agent";

  @Parameter(defaultValue = "${project}", readonly = true, required = true)
  private MavenProject project;

  @Parameter(defaultValue = "${session}", readonly = true, required = true)
  private MavenSession session;

  @Parameter(defaultValue = "${plugin.artifactMap}", readonly = true, required = true)
  private Map<String, Artifact> pluginArtifacts;

  /** The property that gains the options. What it holds already is kept. */
  @Parameter(defaultValue = TestPlugins.ARG_LINE)
  private String propertyName;

  /** The ids of the executions of Surefire and Failsafe that may run without the agent. */
  @Parameter private List<String> withoutAgent = List.of();

  /** Skips every goal of this plugin. */
  @Parameter(property = "stm.skip", defaultValue = "false")
  private boolean skip;

  @Override
  public void execute() throws MojoFailureException {
    if (skip) {
      project.getProperties().putIfAbsent(propertyName, ""); // A configuration may refer to it.
      getLog().info("Skipped");
      return;
    }
    Properties properties = new Properties();
    properties.putAll(project.getProperties());
    properties.putAll(session.getUserProperties());
    if (propertyName.equals(TestPlugins.ARG_LINE)) {
      TestPlugins.requireAgentReaches(project.getBuildPlugins(), properties, withoutAgent);
    }
    File agent = Objects.requireNonNull(pluginArtifacts.get(AGENT), AGENT).getFile();
    String options = AgentOptions.of(agent, properties);
    extendCommandLine(options);
    AgentOptions.appendTo(project.getProperties(), propertyName, options);
    getLog().info("Added to " + propertyName + ": " + options);
  }

  /**
   * A property from the command line hides the project's, and is shared by all modules. So it gains
   * only a reference to a second property, which each module has for itself. The project's gains
   * its value, since that is where <code>@{argLine}</code> looks.
   */
  private void extendCommandLine(String options) {
    String ofModule = "stm.options." + propertyName;
    String reference = "${" + ofModule + "}";
    project.getProperties().setProperty(ofModule, options);
    String given = session.getUserProperties().getProperty(propertyName);
    if (given != null) {
      AgentOptions.appendTo(
          project.getProperties(), propertyName, given.replace(reference, "").strip());
    }
    for (Properties shared : List.of(session.getUserProperties(), session.getSystemProperties())) {
      if (shared.containsKey(propertyName)) {
        session.getProjects().forEach(module -> module.getProperties().putIfAbsent(ofModule, ""));
        AgentOptions.appendTo(shared, propertyName, reference);
      }
    }
  }
}
