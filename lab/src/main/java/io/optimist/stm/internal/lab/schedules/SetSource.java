package io.optimist.stm.internal.lab.schedules;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.optimist.stm.internal.lab.launch.Jvm;
import io.optimist.stm.internal.lab.schedules.model.Refusal;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.JavaCompiler;
import javax.tools.ToolProvider;

/** The set class to explore, and where to load it from. */
public record SetSource(String className, List<String> classPath) {
  private static final Pattern PACKAGE = Pattern.compile("(?m)^\\s*package\\s+([^\\s;]+)\\s*;");

  /** Takes a class name, or a source file that is named after its class. */
  public static SetSource of(String set, String classPath) throws IOException {
    List<String> libraries = classPath.isEmpty() ? List.of() : List.of(classPath);
    return set.endsWith(".java")
        ? compile(Path.of(set), libraries)
        : new SetSource(set.strip(), libraries);
  }

  private static SetSource compile(Path file, List<String> libraries) throws IOException {
    if (!Files.isRegularFile(file)) {
      throw new Refusal("no such file: %s", file);
    }
    JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
    if (compiler == null) {
      throw new Refusal("compiling %s takes a JDK, and this Java has no compiler", file);
    }
    Path classes = Files.createTempDirectory("stm-schedules");
    classes.toFile().deleteOnExit();
    List<String> classPath =
        Stream.concat(libraries.stream(), Stream.of(classes.toString())).toList();
    String path = Jvm.ownJar() + File.pathSeparator + String.join(File.pathSeparator, classPath);
    String[] arguments = {
      "-proc:none",
      "-encoding",
      "UTF-8",
      "-cp",
      path,
      "-d",
      classes.toString(),
      Path.of(".").resolve(file).toString()
    };
    int status = compiler.run(null, System.err, System.err, arguments);
    try (Stream<Path> written = Files.walk(classes)) {
      written.forEach(each -> each.toFile().deleteOnExit());
    }
    if (status != 0) {
      throw new Refusal("%s does not compile", file);
    }
    Matcher declared = PACKAGE.matcher(new String(Files.readAllBytes(file), UTF_8));
    String simpleName = String.valueOf(file.getFileName()).replaceFirst("\\.java$", "");
    return new SetSource(
        declared.find() ? declared.group(1) + "." + simpleName : simpleName, classPath);
  }
}
