package io.optimist.stm.internal.checker.program;

import java.util.Set;
import org.objectweb.asm.tree.FieldNode;

/** A field as it is declared. */
public final class FieldInfo {
  private final ClassInfo owner;
  private final FieldNode node;
  private final boolean untracked;

  FieldInfo(ClassInfo owner, FieldNode node, boolean untracked) {
    this.owner = owner;
    this.node = node;
    this.untracked = untracked;
  }

  public ClassInfo owner() {
    return owner;
  }

  public String name() {
    return node.name;
  }

  public boolean is(int flags) {
    return (node.access & flags) != 0;
  }

  public boolean isUntracked() {
    return untracked;
  }

  public Set<String> suppressed() {
    return Markers.suppressed(node.invisibleAnnotations);
  }

  @Override
  public String toString() {
    return owner + "." + node.name;
  }
}
