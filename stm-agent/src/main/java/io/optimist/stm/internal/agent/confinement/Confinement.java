package io.optimist.stm.internal.agent.confinement;

import io.optimist.stm.internal.agent.classes.ClassInfo;
import io.optimist.stm.internal.agent.classes.FieldInfo;
import io.optimist.stm.internal.agent.classes.MethodInfo;
import io.optimist.stm.internal.runtime.search.Links;
import io.optimist.stm.internal.runtime.search.SearchStrategy;
import io.optimist.stm.internal.runtime.word.Shape;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Handle;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Proves that a list's nodes never reach the program, so that only transactions can change one that
 * has been removed. Commits then see every such change.
 *
 * <p>The list's code is the nest of the class that searches, with the class of the nodes. {@link
 * NodeFlow} shows that no node leaves that code or comes into it. It remains to show that the code
 * writes to nodes only in transactions, or while it builds them.
 */
public final class Confinement {
  private static final String STM = "io/optimist/stm/Stm";

  private final ListCode list;
  private final List<NodeFlow> methods = new ArrayList<>();

  private Confinement(ListCode list) {
    this.list = list;
  }

  /**
   * Returns why searches in {@code host} may not pass removed nodes. If they may, it tells the link
   * so and returns null.
   */
  public static @Nullable String admit(Class<?> host, FieldInfo link, int linkNumber) {
    if (!SearchStrategy.passesRemovedNodes()) {
      return "the policy passes none";
    }
    if (link.descriptor().startsWith("[")) {
      return "the links lie in arrays";
    }
    if (Shape.scheme(link.shape()) != Shape.EMBEDDED) {
      return link.declaring().type().getName() + " has no version word of its own";
    }
    try {
      new Confinement(new ListCode(host, link.declaring().type())).prove();
    } catch (Exposure exposure) {
      return exposure.getMessage();
    }
    Links.all()[linkNumber].noteConfinedNodes(link.declaring().type());
    return null;
  }

  private void prove() throws Exposure {
    for (ClassInfo type : list.classes()) {
      for (FieldInfo field : type.fields()) {
        if (list.mentionsNode(field.descriptor()) && !list.isInternal(field)) {
          throw new Exposure(field + " holds nodes and is not private");
        }
      }
      ClassNode file = new ClassNode();
      type.accept(file);
      if (file.name == null) {
        throw new Exposure("the code of " + type.type().getName() + " cannot be read");
      }
      for (MethodNode code : file.methods) {
        MethodInfo method = type.method(code.name, code.desc);
        if (method != null) {
          methods.add(NodeFlow.of(list, method, code));
        }
      }
    }
    for (NodeFlow method : outsideTransactions()) {
      if (method.writesSharedNode()) {
        throw new Exposure(method.method + " may write to a node outside a transaction");
      }
    }
  }

  /** Returns the methods whose own code may run with no transaction around it. */
  private Set<NodeFlow> outsideTransactions() {
    Set<NodeFlow> outside = new LinkedHashSet<>();
    Deque<NodeFlow> pending = new ArrayDeque<>();
    for (NodeFlow each : methods) {
      MethodInfo method = each.method;
      if (method.member().isUntracked() || !list.isInternal(method)) {
        pending.add(each);
      }
      for (AbstractInsnNode instruction : each.code.instructions) {
        if (instruction instanceof InvokeDynamicInsnNode lambda && !isAtomicBlock(lambda)) {
          for (Object argument : lambda.bsmArgs) {
            if (argument instanceof Handle body) {
              pending.addAll(named(body.getName(), body.getDesc()));
            }
          }
        }
      }
    }
    while (!pending.isEmpty()) {
      NodeFlow next = pending.remove();
      if (!next.method.member().isAtomic() && outside.add(next)) {
        for (AbstractInsnNode instruction : next.code.instructions) {
          if (instruction instanceof MethodInsnNode call && !next.onlyBuildsWith(call)) {
            pending.addAll(named(call.name, call.desc));
          }
        }
      }
    }
    return outside;
  }

  private static boolean isAtomicBlock(InvokeDynamicInsnNode lambda) {
    return lambda.getNext() instanceof MethodInsnNode call
        && call.owner.equals(STM)
        && call.name.startsWith("atomic");
  }

  /** Goes by the name alone, which covers every override. */
  private List<NodeFlow> named(String name, String descriptor) {
    List<NodeFlow> found = new ArrayList<>();
    for (NodeFlow each : methods) {
      if (each.method.name().equals(name) && each.method.descriptor().equals(descriptor)) {
        found.add(each);
      }
    }
    return found;
  }
}
