package io.optimist.stm.internal.checker;

import java.util.List;

/**
 * What the checker is told beside the classes. The first three lists are those of the agent's
 * settings with the same names.
 *
 * @param atomic patterns of methods that are atomic without an annotation
 * @param annotations binary names of further annotations that mean {@code @Atomic}
 * @param untracked patterns of methods and fields that are untracked
 * @param suppress findings to leave out, each as {@code RULE[:FILE[:LINE]]}
 */
public record Options(
    List<String> atomic, List<String> annotations, List<String> untracked, List<String> suppress) {
  public static final Options NONE = new Options(List.of(), List.of(), List.of(), List.of());
}
