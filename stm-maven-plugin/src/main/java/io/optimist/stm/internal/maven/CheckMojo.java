package io.optimist.stm.internal.maven;

import io.optimist.stm.internal.checker.BadInputException;
import io.optimist.stm.internal.checker.Checker;
import io.optimist.stm.internal.checker.Finding;
import io.optimist.stm.internal.checker.Options;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import org.apache.maven.plugin.MojoExecutionException;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.plugins.annotations.ResolutionScope;
import org.jspecify.annotations.Nullable;

/** Looks for mistakes in the use of transactions, in the main classes. It runs none of them. */
@Mojo(
    name = "check",
    defaultPhase = LifecyclePhase.PROCESS_CLASSES,
    requiresDependencyResolution = ResolutionScope.COMPILE,
    threadSafe = true)
public final class CheckMojo extends ClassesMojo {
  /** Skips this goal. */
  @Parameter(property = "stm.check.skip", defaultValue = "false")
  private boolean skipCheck;

  /** Whether a finding fails the build, or is only a warning. */
  @Parameter(property = "stm.check.failOnFindings", defaultValue = "true")
  private boolean failOnFindings;

  /** The findings to leave out, each as {@code RULE[:FILE[:LINE]]}. */
  @Parameter(property = "stm.check.suppress")
  private List<@Nullable String> suppress = List.of();

  /** As the agent's setting of this name. */
  @Parameter(property = "stm.atomic")
  private List<@Nullable String> atomic = List.of();

  /** As the agent's setting of this name. */
  @Parameter(property = "stm.annotations")
  private List<@Nullable String> annotations = List.of();

  /** As the agent's setting of this name. */
  @Parameter(property = "stm.untracked")
  private List<@Nullable String> untracked = List.of();

  @Override
  boolean isSkipped() {
    return skipCheck;
  }

  @Override
  void process(Path classes, List<Path> dependencies)
      throws MojoExecutionException, MojoFailureException {
    List<Finding> findings;
    try {
      var options =
          new Options(items(atomic), items(annotations), items(untracked), items(suppress));
      findings = Checker.check(List.of(classes), dependencies, options);
    } catch (BadInputException e) {
      throw new MojoExecutionException(e.getMessage(), e);
    }
    for (Finding finding : findings) {
      if (failOnFindings) {
        getLog().error(describe(finding));
      } else {
        getLog().warn(describe(finding));
      }
    }
    if (findings.isEmpty()) {
      getLog().info("No findings");
    } else if (failOnFindings) {
      throw new MojoFailureException(
          "The check of transactions has "
              + (findings.size() == 1 ? "1 finding" : findings.size() + " findings")
              + ", listed above. With -Dstm.check.failOnFindings=false they are only warnings");
    }
  }

  /** Maven splits a property at its commas, and leaves the spaces. */
  private static List<String> items(List<@Nullable String> given) {
    return given.stream()
        .map(item -> item == null ? "" : item.strip())
        .filter(item -> !item.isEmpty())
        .toList();
  }

  /** Gives the source's whole path where it can, which an IDE makes a link of. */
  private String describe(Finding finding) {
    String file =
        project.getCompileSourceRoots().stream()
            .map(root -> new File(root, finding.file()))
            .filter(File::isFile)
            .map(File::getPath)
            .findFirst()
            .orElse(finding.file());
    return file
        + (finding.line() > 0 ? ":" + finding.line() : "")
        + ": "
        + finding.rule()
        + ": "
        + finding.message();
  }
}
