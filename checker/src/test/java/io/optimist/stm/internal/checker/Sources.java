package io.optimist.stm.internal.checker;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import javax.tools.ToolProvider;

/** Compiles the programs that tests check. */
final class Sources {
  static final Path PROGRAMS = Path.of("src/test/resources/programs");
  static final String API = "../stm-core/target/classes";
  private static final String MARK = "// finding: ";

  private Sources() {}

  /** Returns the folder of the classes. */
  static Path compile(Path source, Path folder, String... options) {
    return compile(List.of(source), folder, options);
  }

  static Path compile(List<Path> sources, Path folder, String... options) {
    var arguments = new ArrayList<>(List.of("-proc:none", "-cp", API, "-d", folder.toString()));
    arguments.addAll(List.of(options));
    sources.forEach(source -> arguments.add(source.toString()));
    var errors = new ByteArrayOutputStream();
    int status =
        ToolProvider.getSystemJavaCompiler()
            .run(null, null, errors, arguments.toArray(String[]::new));
    assertThat(status).as(errors.toString(StandardCharsets.UTF_8)).isZero();
    return folder;
  }

  static Path compile(String name, String text, Path folder, String... options) throws IOException {
    return compile(
        Files.writeString(folder.resolve(name + ".java"), text), folder.resolve(name), options);
  }

  static Path jar(Path jar, Path... folders) {
    var contents = Stream.of(folders).flatMap(folder -> Stream.of("-C", folder.toString(), "."));
    String[] arguments =
        Stream.concat(Stream.of("cf", jar.toString()), contents).toArray(String[]::new);
    assertThat(
            java.util.spi.ToolProvider.findFirst("jar")
                .orElseThrow()
                .run(System.out, System.err, arguments))
        .isZero();
    return jar;
  }

  /** Returns the line and the rule of each mark. */
  static List<String> marks(Path source) throws IOException {
    List<String> lines = Files.readAllLines(source);
    var marks = new ArrayList<String>();
    for (int at = 0; at < lines.size(); at++) {
      int mark = lines.get(at).indexOf(MARK);
      if (mark >= 0) {
        marks.add((at + 1) + " " + lines.get(at).substring(mark + MARK.length()));
      }
    }
    return marks;
  }

  static List<String> linesAndRules(List<Finding> findings) {
    return findings.stream().map(finding -> finding.line() + " " + finding.rule()).toList();
  }
}
