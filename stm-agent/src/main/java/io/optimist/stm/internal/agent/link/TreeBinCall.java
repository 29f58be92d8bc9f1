package io.optimist.stm.internal.agent.link;

import io.optimist.stm.internal.agent.classes.Members;
import io.optimist.stm.internal.agent.classes.MethodInfo;
import io.optimist.stm.internal.jdk.Classes;
import io.optimist.stm.internal.jit.Hidden;
import io.optimist.stm.internal.runtime.attempt.Transaction;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.VarHandle;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * A look-up among the colliding keys of a {@code ConcurrentHashMap}. As in the JDK, it counts
 * itself as a reader of the tree, or else walks the list while a writer has the tree. The count is
 * no effect, because this code is not twinned, and so takes it back after a conflict too. The
 * search itself is tracked.
 */
final class TreeBinCall implements Indirection {
  static final String BIN_CLASS = "java.util.concurrent.ConcurrentHashMap$TreeBin";

  // The bin's lock state holds these flags, and above them the number of readers.
  private static final int WRITER = 1;
  private static final int WAITER = 2;
  private static final int READER = 4;

  private static final Class<?> NODE = nested("Node");
  private static final Class<?> TREE_NODE = nested("TreeNode");
  private static final VarHandle LOCK_STATE = field("lockState", int.class);
  private static final VarHandle WAITING_THREAD = field("waiter", Thread.class);
  private static final VarHandle ROOT = field("root", TREE_NODE);
  private static final VarHandle FIRST = field("first", TREE_NODE);

  private final MethodHandle inTree;
  private final MethodHandle inList;

  /**
   * Nodes have a method like the bin's. A tree node's searches the tree, and its superclass's the
   * list.
   */
  TreeBinCall(MethodInfo find) {
    inTree = link(TREE_NODE, find);
    inList = link(NODE, find);
  }

  @Override
  @Hidden
  public @Nullable Object run(@Nullable Object[] arguments, Transaction transaction)
      throws Throwable {
    Object bin = Objects.requireNonNull(arguments[0]);
    int hash = (Integer) Objects.requireNonNull(arguments[1]);
    boolean shares = tryToShare(bin);
    try {
      Object start = (shares ? ROOT : FIRST).getVolatile(bin);
      return start == null
          ? null
          : (Object) (shares ? inTree : inList).invokeExact(start, hash, arguments[2], transaction);
    } finally {
      if (shares && (int) LOCK_STATE.getAndAdd(bin, -READER) == (READER | WAITER)) {
        LockSupport.unpark((Thread) WAITING_THREAD.getVolatile(bin));
      }
    }
  }

  private static boolean tryToShare(Object bin) {
    while (true) {
      int state = (int) LOCK_STATE.getVolatile(bin);
      if ((state & (WRITER | WAITER)) != 0) {
        return false;
      }
      if (LOCK_STATE.compareAndSet(bin, state, state + READER)) {
        return true;
      }
    }
  }

  private static MethodHandle link(Class<?> owner, MethodInfo find) {
    var instruction =
        new MethodInsnNode(
            Opcodes.INVOKESPECIAL, Type.getInternalName(owner), find.name(), find.descriptor());
    return new TrackedCall(TREE_NODE, instruction).link(false).dynamicInvoker();
  }

  private static Class<?> nested(String name) {
    return Members.load(ConcurrentHashMap.class, "java/util/concurrent/ConcurrentHashMap$" + name);
  }

  private static VarHandle field(String name, Class<?> type) {
    Class<?> bin = nested("TreeBin");
    try {
      return Classes.lookupIn(bin).findVarHandle(bin, name, type);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }
}
