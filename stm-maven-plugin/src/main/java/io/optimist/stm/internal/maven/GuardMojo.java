package io.optimist.stm.internal.maven;

import io.optimist.stm.guard.GuardPlugin;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import net.bytebuddy.build.Plugin;
import net.bytebuddy.dynamic.ClassFileLocator;
import org.apache.maven.plugin.MojoExecutionException;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.plugins.annotations.ResolutionScope;

/** Makes the atomic methods of the main classes throw when they run without the agent. */
@Mojo(
    name = "guard",
    defaultPhase = LifecyclePhase.PROCESS_CLASSES,
    requiresDependencyResolution = ResolutionScope.COMPILE,
    threadSafe = true)
public final class GuardMojo extends ClassesMojo {
  /** Skips this goal. */
  @Parameter(property = "stm.guard.skip", defaultValue = "false")
  private boolean skipGuard;

  @Override
  boolean isSkipped() {
    return skipGuard;
  }

  @Override
  void process(Path classes, List<Path> dependencies) throws IOException, MojoExecutionException {
    List<ClassFileLocator> locators = new ArrayList<>();
    for (Path dependency : dependencies) {
      locators.add(
          Files.isDirectory(dependency)
              ? new ClassFileLocator.ForFolder(dependency.toFile())
              : ClassFileLocator.ForJarFile.of(dependency.toFile()));
    }
    locators.add(ClassFileLocator.ForClassLoader.ofPlatformLoader());
    try (ClassFileLocator classPath = new ClassFileLocator.Compound(locators)) {
      Plugin.Engine.Summary summary =
          new Plugin.Engine.Default()
              .with(Plugin.Engine.TypeStrategy.Default.DECORATE)
              .with(classPath)
              .apply(
                  classes.toFile(), classes.toFile(), new Plugin.Factory.Simple(new GuardPlugin()));
      getLog().info("Classes newly guarded: " + summary.getTransformed().size());
    } catch (IllegalStateException | IllegalArgumentException e) {
      throw new MojoExecutionException(
          "Cannot guard the classes in " + classes + ": " + e.getMessage(), e);
    }
  }
}
