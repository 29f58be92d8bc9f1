package io.optimist.stm.internal.agent;

import io.optimist.stm.internal.agent.config.BadSettingException;
import io.optimist.stm.internal.jdk.Classes;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.util.jar.Attributes;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import org.jspecify.annotations.Nullable;

/**
 * Makes sure that the running agent is the one that {@code -javaagent} names. A manifest cannot
 * refer to its own jar, so {@code Boot-Class-Path} lists the usual names, and the JVM takes any
 * file of such a name from the same folder.
 */
final class NamedJar {
  private static final String FLAG = "-javaagent:";

  /** The first entry of {@code Boot-Class-Path}, which nothing can come before. */
  private static final String FIRST = "stm-agent.jar";

  private NamedJar() {}

  static void requireInUse() {
    for (String option : Classes.jvmOptions()) {
      if (option.startsWith(FLAG)) {
        int equals = option.indexOf('=');
        File named =
            new File(option.substring(FLAG.length(), equals < 0 ? option.length() : equals));
        File usurper = loadedInPlaceOf(named);
        if (usurper != null) {
          throw new BadSettingException(
              "-javaagent names "
                  + named
                  + ", but the JVM has loaded "
                  + usurper
                  + ", a different jar that lies beside it. Delete that one, or move either");
        }
      }
    }
  }

  private static @Nullable File loadedInPlaceOf(File named) {
    try {
      File real = named.getCanonicalFile();
      if (!real.getName().equals(FIRST)) {
        for (String entry : bootClassPath(real)) {
          File loaded = new File(real.getParentFile(), entry);
          if (loaded.isFile()) {
            return loaded.equals(real) || Files.mismatch(loaded.toPath(), real.toPath()) < 0
                ? null
                : loaded;
          }
        }
      }
      return null;
    } catch (IOException unreadable) {
      return null; // Another agent may have removed its own jar.
    }
  }

  /** Returns nothing for another agent's jar. */
  private static String[] bootClassPath(File jar) throws IOException {
    try (JarFile file = new JarFile(jar, false)) {
      Manifest manifest = file.getManifest();
      Attributes attributes = manifest == null ? new Attributes() : manifest.getMainAttributes();
      String path = attributes.getValue("Boot-Class-Path");
      return path != null && path.startsWith(FIRST) ? path.split(" ", -1) : new String[0];
    }
  }
}
