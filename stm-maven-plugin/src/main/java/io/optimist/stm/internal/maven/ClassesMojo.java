package io.optimist.stm.internal.maven;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.maven.artifact.Artifact;
import org.apache.maven.plugin.AbstractMojo;
import org.apache.maven.plugin.MojoExecutionException;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.project.MavenProject;

/** A goal that works on the project's compiled classes, if it has any. */
@SuppressWarnings("NullAway.Init") // Maven sets the parameters.
abstract class ClassesMojo extends AbstractMojo {
  @Parameter(defaultValue = "${project}", readonly = true, required = true)
  MavenProject project;

  /** Skips every goal of this plugin. */
  @Parameter(property = "stm.skip", defaultValue = "false")
  private boolean skip;

  @Override
  public final void execute() throws MojoExecutionException, MojoFailureException {
    Path classes = Path.of(project.getBuild().getOutputDirectory());
    try {
      if (skip || isSkipped()) {
        getLog().info("Skipped");
      } else if (!holdsClasses(classes)) {
        getLog().info("There are no classes in " + classes);
      } else {
        process(classes, dependencies());
      }
    } catch (IOException e) {
      throw new MojoExecutionException("Cannot process " + classes + ": " + e, e);
    }
  }

  abstract boolean isSkipped();

  abstract void process(Path classes, List<Path> dependencies)
      throws IOException, MojoExecutionException, MojoFailureException;

  private static boolean holdsClasses(Path folder) throws IOException {
    if (!Files.isDirectory(folder)) {
      return false;
    }
    try (Stream<Path> files = Files.walk(folder)) {
      return files.anyMatch(
          file -> file.toString().endsWith(".class") && !file.endsWith("module-info.class"));
    }
  }

  /** A module of the same build that has no sources has no folder of classes either. */
  private List<Path> dependencies() {
    return project.getArtifacts().stream()
        .filter(artifact -> artifact.getArtifactHandler().isAddedToClasspath())
        .map(Artifact::getFile)
        .filter(file -> file != null && file.exists())
        .map(File::toPath)
        .toList();
  }
}
