package io.optimist.stm.internal.agent.link;

import io.optimist.stm.internal.agent.bytecode.Signatures;
import io.optimist.stm.internal.agent.classes.ClassFiles;
import io.optimist.stm.internal.agent.classes.Members;
import io.optimist.stm.internal.agent.define.StackRoom;
import io.optimist.stm.internal.jdk.Classes;
import io.optimist.stm.internal.jit.Hidden;
import io.optimist.stm.internal.runtime.attempt.Transaction;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.MethodInsnNode;

/** A call of a method that is chosen at run time, linked as an instruction for it would be. */
final class BoxedCall {
  private static final MethodType SPREAD =
      MethodType.methodType(Object.class, Object[].class, Transaction.class);

  private static volatile Linked linked = new Linked();

  private final MethodHandle target;
  private final boolean isWide;

  /** Null if the call initialises no class. */
  private final @Nullable MethodHandle initialiser;

  private BoxedCall(MethodHandle site, boolean isWide, @Nullable Class<?> needed) {
    this.isWide = isWide;
    int count = site.type().parameterCount() - 1;
    target =
        site.asType(site.type().generic().changeParameterType(count, Transaction.class))
            .asSpreader(0, Object[].class, count)
            .asType(SPREAD);
    initialiser =
        needed == null || Classes.isInitialized(needed)
            ? null
            : Initialising.site(needed, MethodHandles.empty(MethodType.methodType(void.class)))
                .dynamicInvoker();
  }

  /**
   * Returns the call, for which access has been checked already.
   *
   * @param from the calling class, or null to call in the name of the declaring one
   */
  static BoxedCall of(
      int opcode, Class<?> declaring, String name, MethodType type, @Nullable Class<?> from) {
    // Only the JDK's methods can ask for their caller.
    Class<?> caller =
        from != null && ClassFiles.isPlatform(declaring.getClassLoader()) ? from : declaring;
    List<Object> key = List.of(opcode, declaring, name, type);
    Map<List<Object>, BoxedCall> known = linked.get(caller);
    BoxedCall call = known.get(key);
    if (call == null) {
      StackRoom.forLinking();
      String descriptor = type.toMethodDescriptorString();
      MethodInsnNode instruction =
          new MethodInsnNode(
              opcode, Members.internalName(declaring), name, descriptor, declaring.isInterface());
      boolean hasReceiver = opcode != Opcodes.INVOKESTATIC && !name.equals("<init>");
      MethodHandle site =
          new TrackedCall(declaring, instruction, caller).link(true).dynamicInvoker();
      call =
          new BoxedCall(
              Boundaries.fromAnywhere(declaring, hasReceiver, site),
              Signatures.isWide(descriptor),
              hasReceiver ? null : declaring);
      known.put(key, call);
    }
    return call;
  }

  static void forgetAll() {
    linked = new Linked();
  }

  /** Comes before {@link #call}, apart because reflection does not wrap what it throws. */
  @Hidden
  void initialiseClass() throws Throwable {
    if (initialiser != null) {
      initialiser.invokeExact();
    }
  }

  /**
   * Takes arguments of the exact types.
   *
   * @param first the index of the first parameter: 1 after a receiver, or a constructor's null
   */
  @Hidden
  @Nullable Object call(@Nullable Object[] arguments, int first, Transaction transaction)
      throws Throwable {
    @Nullable Object[] passed = arguments;
    if (isWide) {
      passed = Arrays.copyOf(arguments, first + 1);
      passed[first] = Arrays.copyOfRange(arguments, first, arguments.length);
    }
    return (Object) target.invokeExact(passed, transaction);
  }

  /** Each call hangs off the class that it must not outlive. */
  private static final class Linked extends ClassValue<Map<List<Object>, BoxedCall>> {
    @Override
    protected Map<List<Object>, BoxedCall> computeValue(Class<?> type) {
      return new ConcurrentHashMap<>();
    }
  }
}
