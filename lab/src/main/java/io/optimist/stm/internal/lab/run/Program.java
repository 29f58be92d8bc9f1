package io.optimist.stm.internal.lab.run;

import io.optimist.stm.internal.lab.launch.Jvm;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.lang.model.SourceVersion;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;

/**
 * What the user asked to run: a source file, an executable jar or a class.
 *
 * @param classPath the option's value, if it was given
 */
record Program(CommandLine command, String name, @Nullable String classPath) {
  /** Returns the arguments with which {@code java} starts it. */
  List<String> javaArguments() throws IOException {
    String libraries =
        classPath == null ? System.getenv().getOrDefault("CLASSPATH", "") : classPath;
    if (name.endsWith(".java")) {
      // The launcher compiles against the class path alone, which -javaagent does not extend.
      String agent = Jvm.agentJar().toString();
      return List.of(
          "-cp", libraries.isEmpty() ? agent : agent + File.pathSeparator + libraries, file());
    }
    if (name.endsWith(".jar")) {
      if (classPath != null) {
        throw misuse("a jar's manifest gives its class path; with -cp, name the main class");
      }
      return List.of("-jar", file());
    }
    checkClassName(libraries.isEmpty());
    return List.of("-cp", libraries.isEmpty() ? "." : libraries, name);
  }

  private String file() {
    if (!Files.isRegularFile(Path.of(name))) {
      throw misuse("no such file: " + name);
    }
    // The dot keeps java from taking a name such as @My.java for an argument file.
    return Path.of(".").resolve(name).toString();
  }

  private void checkClassName(boolean inThisFolder) {
    if (name.endsWith(".class")) {
      throw misuse(
          "give the class's name and not its file, as in -cp FOLDER com.example.Main: " + name);
    }
    boolean mayExist =
        SourceVersion.isName(name)
            && (!inThisFolder || Files.exists(Path.of(name.replace('.', '/') + ".class")));
    if (mayExist) {
      return;
    }
    if (Files.exists(Path.of(name + ".java"))) {
      throw misuse("no class " + name + "; did you mean " + name + ".java?");
    }
    if (Files.exists(Path.of(name))) {
      throw misuse("not a .java file, a jar or a class's name: " + name);
    }
    throw misuse("no such file or class: " + name + " (-cp says where classes are)");
  }

  private ParameterException misuse(String message) {
    return new ParameterException(command, message);
  }
}
