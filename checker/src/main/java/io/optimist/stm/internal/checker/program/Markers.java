package io.optimist.stm.internal.checker.program;

import io.optimist.stm.internal.agent.config.Wildcards;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AnnotationNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * What makes a member atomic or untracked beside the two annotations. The lists are those of the
 * agent's settings {@code stm.atomic}, {@code stm.annotations} and {@code stm.untracked}.
 */
public record Markers(List<String> atomic, List<String> annotations, List<String> untracked) {
  private static final String ATOMIC = "io.optimist.stm.Atomic";
  private static final String UNTRACKED = "io.optimist.stm.Untracked";
  private static final String SUPPRESS = "io.optimist.stm.SuppressFindings";
  private static final int NO_PATTERN =
      Opcodes.ACC_ABSTRACT | Opcodes.ACC_NATIVE | Opcodes.ACC_SYNTHETIC;

  boolean isAtomic(ClassNode owner, MethodNode method) {
    return all(method.visibleAnnotations, method.invisibleAnnotations).stream()
            .map(Markers::nameOf)
            .anyMatch(name -> name.equals(ATOMIC) || annotations.contains(name))
        || ((method.access & NO_PATTERN) == 0
            && !method.name.startsWith("<")
            && matches(atomic, owner, method.name));
  }

  boolean isUntracked(ClassNode owner, String member, @Nullable List<AnnotationNode> present) {
    return all(present, owner.visibleAnnotations).stream()
            .anyMatch(each -> nameOf(each).equals(UNTRACKED))
        || matches(untracked, owner, member);
  }

  static boolean isIrrevocable(MethodNode method) {
    return valueOf(method.visibleAnnotations, ATOMIC, "irrevocable") instanceof Boolean set && set;
  }

  /** Returns whether a test framework calls the method, as it would a {@code main}. */
  static boolean isTest(MethodNode method) {
    return all(method.visibleAnnotations, null).stream()
        .map(Markers::nameOf)
        .anyMatch(name -> name.startsWith("org.junit.") || name.startsWith("org.testng."));
  }

  static Set<String> suppressed(@Nullable List<AnnotationNode> present) {
    return valueOf(present, SUPPRESS, "value") instanceof List<?> rules
        ? rules.stream().map(String::valueOf).collect(Collectors.toSet())
        : Set.of();
  }

  private static @Nullable Object valueOf(
      @Nullable List<AnnotationNode> present, String type, String element) {
    for (AnnotationNode annotation : all(present, null)) {
      if (nameOf(annotation).equals(type)
          && annotation.values != null
          && annotation.values.contains(element)) {
        return annotation.values.get(annotation.values.indexOf(element) + 1);
      }
    }
    return null;
  }

  private static boolean matches(List<String> patterns, ClassNode owner, String member) {
    return patterns.stream()
        .anyMatch(pattern -> Wildcards.match(pattern, owner.name.replace('/', '.') + "#" + member));
  }

  private static String nameOf(AnnotationNode annotation) {
    return Type.getType(annotation.desc).getClassName();
  }

  private static List<AnnotationNode> all(
      @Nullable List<AnnotationNode> some, @Nullable List<AnnotationNode> more) {
    return some == null && more == null
        ? List.of()
        : Stream.concat(Stream.ofNullable(some), Stream.ofNullable(more))
            .flatMap(List::stream)
            .toList();
  }
}
