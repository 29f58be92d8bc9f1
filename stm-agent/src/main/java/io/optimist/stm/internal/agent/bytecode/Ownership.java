package io.optimist.stm.internal.agent.bytecode;

import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Set;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * The parts that the JDK's containers make for themselves. Such a part is made after its container
 * and never comes from elsewhere, so that of a fresh container is fresh. The only others that these
 * fields hold are arrays of no length, which have nothing to access.
 *
 * <p>A clone has its original's parts for a moment, in which it runs no code that writes to them.
 * The application's classes are left out, since reflection can give them any part.
 */
public final class Ownership {
  private static final String UTIL = "java/util/";

  /** By the class that an instruction names: the fields that hold its parts. */
  public static final Map<String, Set<String>> FIELDS =
      Map.ofEntries(
          Map.entry("java/lang/AbstractStringBuilder", Set.of("value")),
          Map.entry(UTIL + "ArrayDeque", Set.of("elements")),
          Map.entry(UTIL + "ArrayList", Set.of("elementData")),
          Map.entry(UTIL + "BitSet", Set.of("words")),
          Map.entry(UTIL + "HashSet", Set.of("map")),
          Map.entry(UTIL + "IdentityHashMap", Set.of("table")),
          Map.entry(UTIL + "PriorityQueue", Set.of("queue")),
          Map.entry(UTIL + "StringJoiner", Set.of("elts")),
          Map.entry(UTIL + "regex/Matcher", Set.of("groups", "locals", "localsPos")));

  /**
   * By class: the private methods that return such an array or a larger copy of it, given the array
   * or its container first.
   */
  private static final Map<String, Set<String>> RESIZERS =
      Map.of(
          "java/lang/AbstractStringBuilder",
          Set.of(
              "appendChars",
              "ensureCapacityNewCoder",
              "ensureCapacitySameCoder",
              "inflateIfNeededFor",
              "inflateToUTF16",
              "putCharsAt",
              "putStringAt"),
          UTIL + "ArrayList",
          Set.of("grow"));

  private static final Set<String> HASH_NODES =
      Set.of(UTIL + "HashMap$Node", UTIL + "HashMap$TreeNode", UTIL + "LinkedHashMap$Entry");

  /**
   * By container: the classes of its nodes. Its own methods see those of another container only as
   * {@code Map.Entry}, or not at all.
   */
  private static final Map<String, Set<String>> NODES =
      Map.of(
          UTIL + "HashMap",
          HASH_NODES,
          UTIL + "LinkedHashMap",
          HASH_NODES,
          UTIL + "LinkedList",
          Set.of(UTIL + "LinkedList$Node"),
          UTIL + "TreeMap",
          Set.of(UTIL + "TreeMap$Entry"));

  private static final List<String> CHANGES =
      List.of("add", "compute", "merge", "offer", "poll", "pop", "push", "put", "set", "sort");

  private Ownership() {}

  static boolean holdsPart(FieldInsnNode access) {
    return FIELDS.getOrDefault(access.owner, Set.of()).contains(access.name);
  }

  static boolean returnsPart(MethodInsnNode call) {
    return call.desc.contains(")[")
        && RESIZERS.getOrDefault(call.owner, Set.of()).contains(call.name);
  }

  /** Returns whether, in a method of the container, each value of the type is a part of it. */
  static boolean isPart(String container, Type type) {
    Type element = type.getSort() == Type.ARRAY ? type.getElementType() : type;
    return element.getSort() == Type.OBJECT
        && NODES.getOrDefault(container, Set.of()).contains(element.getInternalName());
  }

  /** Returns whether a method is one of those that fill and empty such a container. */
  public static boolean changesContainer(Class<?> declaring, String method) {
    String container = Type.getInternalName(declaring);
    for (String verb : CHANGES) {
      if (method.startsWith(verb)) {
        // A subclass could clone a priority queue, and share its array for good.
        return declaring != PriorityQueue.class
            && (FIELDS.containsKey(container) || NODES.containsKey(container));
      }
    }
    return false;
  }
}
