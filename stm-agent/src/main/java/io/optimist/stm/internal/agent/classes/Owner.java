package io.optimist.stm.internal.agent.classes;

import io.optimist.stm.internal.agent.config.Settings;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Whose code a class is. Only its name decides, so that the answer is the same however the program
 * is packaged: the application is what shares a {@linkplain #namespaceOf namespace} with a class
 * that has an atomic method or calls {@code Stm}.
 */
public enum Owner {
  APPLICATION,
  LIBRARY,

  /** The part of a dynamic language's runtime that finds the target of a call, and has caches. */
  DISPATCHER,

  /** The JDK, this agent and a language's basics, whose tracked code works for its caller. */
  PLATFORM;

  private static final Set<String> DOMAINS =
      Set.of("com", "org", "net", "edu", "gov", "dev", "info", "biz");

  /** Second names under which the third is the author's. */
  private static final Set<String> REGISTRARS =
      Set.of("github", "gitlab", "bitbucket", "sourceforge", "sf", "co", "ac", "com", "org", "net");

  /**
   * Per namespace that has been asked about or has been claimed: whether it is the application's.
   */
  private static final Map<String, Boolean> NAMESPACES = new ConcurrentHashMap<>();

  public static Owner of(Class<?> type) {
    if (ClassFiles.isPlatform(type.getClassLoader())) {
      return PLATFORM;
    }
    String name = type.getName();
    int application = longestPrefix(Settings.current().applicationPrefixes(), name);
    int library = longestPrefix(Settings.current().libraryPrefixes(), name);
    if (application >= 0 || library >= 0) {
      return application >= library ? APPLICATION : LIBRARY;
    }
    Owner inGroovy = Groovy.ownerOf(type);
    if (inGroovy != null) {
      return inGroovy;
    }
    String namespace = namespaceOf(name);
    return namespace.isEmpty() || Boolean.TRUE.equals(NAMESPACES.putIfAbsent(namespace, false))
        ? APPLICATION
        : LIBRARY;
  }

  /**
   * Makes the namespace of a class the application's. Returns whether it has passed for a
   * library's, in which case the twins made so far are wrong.
   */
  public static boolean claim(String binaryName) {
    return Boolean.FALSE.equals(NAMESPACES.put(namespaceOf(binaryName), true));
  }

  /** Returns the reversed domain that the name starts with, or else its first package. */
  static String namespaceOf(String binaryName) {
    int first = binaryName.indexOf('.');
    int second = binaryName.indexOf('.', first + 1);
    if (second < 0 || !(first == 2 || DOMAINS.contains(binaryName.substring(0, first)))) {
      return binaryName.substring(0, Math.max(0, first));
    }
    int third = binaryName.indexOf('.', second + 1);
    return binaryName.substring(
        0,
        third > 0 && REGISTRARS.contains(binaryName.substring(first + 1, second)) ? third : second);
  }

  private static int longestPrefix(List<String> prefixes, String name) {
    int longest = -1;
    for (String prefix : prefixes) {
      if (name.equals(prefix) || name.startsWith(prefix + ".") || name.startsWith(prefix + "$")) {
        longest = Math.max(longest, prefix.length());
      }
    }
    return longest;
  }
}
