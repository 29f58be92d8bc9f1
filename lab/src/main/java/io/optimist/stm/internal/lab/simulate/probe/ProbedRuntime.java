package io.optimist.stm.internal.lab.simulate.probe;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.ClassNode;

/**
 * A copy of the agent's barriers, runtime and policies in which every access to memory has a probe.
 * No list of shared words has to be kept, and the agent itself pays nothing.
 *
 * @param folder the classes, which belong on the boot class path ahead of the agent's jar
 * @param fields the fields that the probes name by number
 */
public record ProbedRuntime(Path folder, List<FieldName> fields) {
  private static final Pattern PROBED =
      Pattern.compile("io/optimist/stm/internal/(barrier|runtime|policy)/.*\\.class");

  /** Writes the copy to a folder that is deleted when this JVM ends. */
  public static ProbedRuntime of(Path agentJar) throws IOException {
    RuntimeClasses classes = new RuntimeClasses();
    try (ZipFile jar = new ZipFile(agentJar.toFile())) {
      for (ZipEntry entry : Collections.list(jar.entries())) {
        if (PROBED.matcher(entry.getName()).matches()) {
          classes.add(jar.getInputStream(entry).readAllBytes());
        }
      }
    }
    Path folder = Files.createTempDirectory("stm-simulate");
    try {
      for (ClassNode type : classes.all()) {
        type.methods.forEach(method -> new ProbeInserter(classes, method).insert());
        ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
        type.accept(writer);
        write(folder, type.name, writer.toByteArray());
      }
      for (Class<?> type : Probes.class.getNestMembers()) {
        String name = Type.getInternalName(type);
        try (InputStream in = requireNonNull(type.getResourceAsStream("/" + name + ".class"))) {
          write(folder, name, in.readAllBytes());
        }
      }
    } finally {
      try (Stream<Path> written = Files.walk(folder)) {
        written.forEach(each -> each.toFile().deleteOnExit());
      }
    }
    return new ProbedRuntime(folder, classes.numbered());
  }

  private static void write(Path folder, String name, byte[] classFile) throws IOException {
    Path file = folder.resolve(name + ".class");
    Files.createDirectories(requireNonNull(file.getParent()));
    Files.write(file, classFile);
  }
}
