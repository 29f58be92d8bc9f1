package io.optimist.stm.internal.checker.program;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/** A folder, a jar or a single class file. */
final class ClassSource implements AutoCloseable {
  private static final String SUFFIX = ".class";

  private final Path path;
  private final @Nullable ZipFile jar;

  ClassSource(Path path) {
    this.path = path;
    if (!Files.exists(path)) {
      throw new UnreadableException(path.toString(), "no such file or folder");
    }
    if (path.toString().endsWith(".java") && !Files.isDirectory(path)) {
      throw new UnreadableException(
          path.toString(), "a source file; compile it, and give the classes");
    }
    try {
      boolean plain = Files.isDirectory(path) || path.toString().endsWith(SUFFIX);
      jar = plain ? null : new ZipFile(path.toFile());
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  /** Gives every class, in the order of their names, and fails if there is none. */
  void forEach(Consumer<ClassFile> action) {
    try {
      List<String> names = names().stream().filter(ClassSource::isClass).sorted().toList();
      if (names.isEmpty()) {
        throw new UnreadableException(path.toString(), "holds no class files");
      }
      for (String name : names) {
        action.accept(requireNonNull(read(name)));
      }
    } catch (IOException e) {
      throw unreadable(e);
    } catch (UncheckedIOException e) {
      throw unreadable(requireNonNull(e.getCause()));
    }
  }

  @Nullable ClassFile find(String internalName) {
    try {
      return read(internalName + SUFFIX);
    } catch (IOException e) {
      throw unreadable(e);
    } catch (IllegalArgumentException e) {
      return null; // No file can have that name.
    }
  }

  private List<String> names() throws IOException {
    if (jar != null) {
      return jar.stream().map(ZipEntry::getName).toList();
    }
    Path folder = Files.isDirectory(path) ? path : path.resolveSibling("");
    try (Stream<Path> files = Files.walk(path, FileVisitOption.FOLLOW_LINKS)) {
      return files
          .filter(Files::isRegularFile)
          .map(file -> folder.relativize(file).toString())
          .toList();
    }
  }

  private static boolean isClass(String name) {
    return name.endsWith(SUFFIX) && !name.startsWith("META-INF");
  }

  private @Nullable ClassFile read(String name) throws IOException {
    if (jar == null) {
      Path file = Files.isDirectory(path) ? path.resolve(name) : path.resolveSibling(name);
      return Files.isRegularFile(file)
          ? new ClassFile(file.toString(), Files.readAllBytes(file))
          : null;
    }
    ZipEntry entry = jar.getEntry(name);
    if (entry == null) {
      return null;
    }
    try (InputStream stream = jar.getInputStream(entry)) {
      return new ClassFile(path + "!/" + name, stream.readAllBytes());
    }
  }

  private UnreadableException unreadable(IOException cause) {
    return new UnreadableException(
        path.toString(),
        cause instanceof ZipException
            ? "not a jar, or a damaged one"
            : "cannot be read (" + cause + ")");
  }

  @Override
  public void close() {
    try {
      if (jar != null) {
        jar.close();
      }
    } catch (IOException e) {
      throw unreadable(e);
    }
  }
}
