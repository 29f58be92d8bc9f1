package io.optimist.stm.internal.checker.jdk;

import java.util.Set;

/** Families of the JDK's types, by their internal names. */
public final class JdkTypes {
  public static final String OBJECT = "java/lang/Object";

  /** Stands for all that {@code Collections.synchronizedList} and its like return. */
  public static final String SYNCHRONIZED_WRAPPER = "java/util/Collections$SynchronizedCollection";

  private static final Set<String> SYNCHRONIZED =
      Set.of(
          SYNCHRONIZED_WRAPPER,
          "java/util/Vector",
          "java/util/Stack",
          "java/util/Hashtable",
          "java/util/Properties",
          "java/lang/StringBuffer");
  private static final Names FUNCTIONS =
      new Names(
          "java/util/function/* java/lang/Runnable java/util/Comparator java/util/TimerTask java/util/stream/Collector"
              + " java/util/concurrent/Callable java/util/concurrent/ForkJoinTask java/security/Privileged*Action java/io/File*Filter");
  private static final Names VIEWS =
      new Names(
          "java/lang/Iterable java/util/*Iterator java/util/Spliterator* java/util/Enumeration java/util/*Collection"
              + " java/util/*List java/util/*Set java/util/*Map java/util/*Queue java/util/*Deque java/util/*KeySetView java/util/stream/*Stream");

  private JdkTypes() {}

  /** Returns whether the name is the JDK's, though the running JDK may be too old to have it. */
  public static boolean isJdk(String type) {
    return type.startsWith("java/");
  }

  public static boolean isConcurrent(String type) {
    return (type.startsWith("java/util/concurrent/") && !type.endsWith("/ThreadLocalRandom"))
        || type.equals("java/util/Random");
  }

  public static boolean isSynchronized(String type) {
    return SYNCHRONIZED.contains(type);
  }

  /** Returns whether each thread or transaction has a value of its own in such an object. */
  public static boolean isLocalVariable(String type) {
    return type.endsWith("ThreadLocal")
        || type.endsWith("/ThreadLocalRandom")
        || type.equals("io/optimist/stm/TransactionLocal");
  }

  /** Returns whether a parameter of this type is there to be called. */
  public static boolean isFunction(String type) {
    return FUNCTIONS.contains(type);
  }

  /** Returns whether a result of this type shows the elements of its source. */
  public static boolean isView(String type) {
    return VIEWS.contains(type);
  }

  public static boolean hasKeys(String type) {
    return type.endsWith("Map") || type.endsWith("Hashtable") || type.endsWith("Entry");
  }

  public static boolean isStream(String type) {
    return type.startsWith("java/util/stream/") && type.endsWith("Stream");
  }
}
