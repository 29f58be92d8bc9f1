package io.optimist.stm.internal.benchmarks.footprint;

import java.io.IOException;
import java.util.Collections;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;

/** A program that loads 5,000 real classes from the jar it is given, and runs no transaction. */
final class ManyClasses {
  private static final int WANTED = 5_000;
  private static final String SUFFIX = ".class";

  private ManyClasses() {}

  public static void main(String[] args) throws IOException, ClassNotFoundException {
    int loaded = 0;
    try (JarFile jar = new JarFile(args[0])) {
      for (JarEntry entry : Collections.list(jar.entries())) {
        String file = entry.getName();
        if (file.endsWith(SUFFIX)
            && !file.startsWith("META-INF/")
            && !file.startsWith("io/optimist/")) {
          String name = file.substring(0, file.length() - SUFFIX.length()).replace('/', '.');
          Class.forName(name, false, ManyClasses.class.getClassLoader());
          if (++loaded == WANTED) {
            return;
          }
        }
      }
    }
    throw new IllegalStateException("the jar has only " + loaded + " classes");
  }
}
