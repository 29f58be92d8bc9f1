package io.optimist.stm.internal.checker.jdk;

import org.objectweb.asm.tree.MethodInsnNode;

/** What a method of the JDK does to its objects. The JDK's names are regular enough to tell. */
public final class JdkMethods {
  private static final Names REMOVES =
      new Names("remove* poll* pop take* clear drainTo retainAll getAndSet");
  private static final Names CHANGES =
      new Names(
          "add* put* set* offer* push replace* compute* merge sort append* insert* delete* reverse flip rewind"
              + " and andNot or xor roll trimToSize ensureCapacity increment* decrement* getAnd* compareAnd* weakCompareAnd*"
              + " lazySet update* accumulate* accept combine reset *ThenReset complete completeExceptionally cancel obtrude*"
              + " countDown release tryAcquire drainPermits *ransfer");
  private static final Names CHANGES_FIRST_ARGUMENT =
      new Names(
          "Arrays.fill Arrays.sort Arrays.setAll Arrays.parallel* Collections.sort Collections.shuffle"
              + " Collections.reverse Collections.swap Collections.rotate Collections.fill Collections.copy"
              + " Collections.addAll Collections.replaceAll");
  private static final Names WRAPS =
      new Names(
          "Collections.unmodifiable* Collections.checked* Collections.newSetFromMap Collections.asLifoQueue"
              + " Collections.enumeration Arrays.asList Arrays.stream Arrays.spliterator StreamSupport.* Stream.concat *Buffer.wrap");
  private static final Names IGNORES_STATE =
      new Names("requireNonNull* isNull nonNull identityHashCode getClass wait notify* holdsLock");
  private static final Names PRINTS =
      new Names("print* format* valueOf append toString info warn* error severe debug trace log");

  private JdkMethods() {}

  /** Returns whether the call changes a receiver of this type. */
  public static boolean changes(MethodInsnNode call, String type) {
    if (JdkTypes.isStream(call.owner)
        || JdkTypes.isFunction(call.owner)
        || call.owner.startsWith("java/util/Optional")) {
      return false;
    }
    return removes(call)
        || CHANGES.contains(call.name)
        || (type.endsWith("Random") && call.name.startsWith("next"));
  }

  public static boolean removes(MethodInsnNode call) {
    return REMOVES.contains(call.name);
  }

  /** Returns the position of the argument that the call changes, or -1. */
  public static int changedArgument(MethodInsnNode call) {
    if (call.name.equals("arraycopy")) {
      return 2;
    }
    return call.name.equals("drainTo") || CHANGES_FIRST_ARGUMENT.contains(nameOf(call)) ? 0 : -1;
  }

  /** Returns whether a static method returns a view of its argument. */
  public static boolean wraps(MethodInsnNode call) {
    return WRAPS.contains(nameOf(call));
  }

  public static boolean ignoresState(MethodInsnNode call) {
    return IGNORES_STATE.contains(call.name);
  }

  /** Returns whether the call turns its arguments into text. */
  public static boolean prints(MethodInsnNode call) {
    return PRINTS.contains(call.name);
  }

  /** Returns the name as in {@code List.add}. */
  public static String nameOf(MethodInsnNode call) {
    String owner = call.owner.substring(call.owner.lastIndexOf('/') + 1);
    return call.name.equals("<init>") ? "new " + owner : owner + "." + call.name;
  }
}
