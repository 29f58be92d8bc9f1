package io.optimist.stm.internal.agent.weave;

import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.internal.runtime.word.Words;
import java.io.File;
import java.net.URL;
import java.security.CodeSource;
import java.security.ProtectionDomain;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Decides which classes get a version word: the application's, if they have a mutable field and no
 * superclass that has one. Other classes use the table, so a wrong guess costs only speed.
 *
 * <p>The application is whatever comes from a folder or from memory, the jar that the JVM was
 * started with, and any jar from the moment that one of its classes has an atomic method.
 */
final class WordRule {
  private final Ancestry ancestry = new Ancestry();
  private final Set<String> applicationJars = ConcurrentHashMap.newKeySet();
  private final String mainJar;

  WordRule() {
    String classPath = System.getProperty("java.class.path", "");
    boolean single = classPath.indexOf(File.pathSeparatorChar) < 0;
    mainJar = single && classPath.endsWith(".jar") ? "/" + new File(classPath).getName() : "";
  }

  void noteAtomicMethodIn(String location) {
    applicationJars.add(location);
  }

  private boolean isApplication(String location) {
    return !isJar(location)
        || applicationJars.contains(location)
        || (!mainJar.isEmpty() && location.endsWith(mainJar));
  }

  static boolean isJar(String location) {
    return location.endsWith(".jar") || location.endsWith(".jar!/");
  }

  boolean wantsWord(ClassScan scan, ClassLoader loader, String location) {
    return scan.hasMutableInstanceField()
        && isApplication(location)
        && scan.hasRoomForWord()
        && !ancestry.hasMutableField(loader, location, scan.superName());
  }

  /** A class that is redefined, as by a debugger, must keep the fields that it has. */
  static boolean declaresWord(Class<?> loaded) {
    try {
      return Memory.fieldOffset(loaded, Words.FIELD) > 0;
    } catch (InternalError noSuchField) {
      return false;
    }
  }

  /** Returns the path of the URL that a class comes from, or an empty string. */
  static String location(@Nullable ProtectionDomain domain) {
    CodeSource source = domain == null ? null : domain.getCodeSource();
    URL url = source == null ? null : source.getLocation();
    return url == null ? "" : url.getPath();
  }
}
