package io.optimist.stm.internal.agent.search;

import io.optimist.stm.internal.agent.classes.MethodInfo;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.tree.AbstractInsnNode;

/** A loop may not be relaxed. The message says why, in words for the report. */
final class NotASearch extends Exception {
  private static final long serialVersionUID = 1;

  /** The instruction of the loop that is to blame, if one is. */
  transient @Nullable AbstractInsnNode culprit;

  /** The helper that this instruction had led into. */
  transient @Nullable MethodInfo helper;

  NotASearch(String reason) {
    super(reason, null, false, false);
  }
}
