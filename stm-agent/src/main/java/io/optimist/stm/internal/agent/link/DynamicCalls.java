package io.optimist.stm.internal.agent.link;

import io.optimist.stm.internal.agent.classes.MethodInfo;
import io.optimist.stm.internal.jdk.Classes;
import java.lang.invoke.CallSite;
import java.lang.invoke.LambdaMetafactory;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles.Lookup;
import java.lang.invoke.MethodType;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;

/**
 * Runs the bootstrap methods of the original's own {@code invokedynamic} instructions, for its
 * twins.
 */
final class DynamicCalls {
  static final String LAMBDA_FACTORY = "java/lang/invoke/LambdaMetafactory";

  /** Their call sites touch no mutable state, once a twin has made strings of what it joins. */
  private static final Set<String> HARMLESS =
      Set.of(
          LAMBDA_FACTORY,
          "java/lang/invoke/StringConcatFactory",
          "java/lang/runtime/SwitchBootstraps");

  private static volatile Linked linked = new Linked();

  private DynamicCalls() {}

  static boolean isHarmless(InvokeDynamicInsnNode call) {
    return HARMLESS.contains(call.bsm.getOwner());
  }

  /**
   * All twins of a method share the result, so a lambda is of one class whichever engine makes it.
   */
  static MethodHandle link(InvokeDynamicInsnNode call, int ordinal, MethodInfo caller)
      throws Throwable {
    Class<?> host = caller.declaring().type();
    Map<List<Integer>, MethodHandle> ofHost = linked.get(host);
    List<Integer> key = List.of(caller.index(), ordinal);
    MethodHandle known = ofHost.get(key);
    if (known != null) {
      return known;
    }
    MethodHandle target = Handles.of(bootstrap(call, new Constants(host)));
    boolean isShared = ordinal >= 0 && isHarmless(call) && Classes.redefinitions(host) == 0;
    return isShared ? Objects.requireNonNullElse(ofHost.putIfAbsent(key, target), target) : target;
  }

  static boolean isLinked(int ordinal, MethodInfo caller) {
    return linked.get(caller.declaring().type()).containsKey(List.of(caller.index(), ordinal));
  }

  static void forgetAll() {
    linked = new Linked();
  }

  private static CallSite bootstrap(InvokeDynamicInsnNode call, Constants constants)
      throws Throwable {
    MethodType exact = constants.methodType(call.desc);
    if (call.bsm.getOwner().equals(LAMBDA_FACTORY) && call.bsm.getName().equals("metafactory")) {
      // The commonest by far, and a direct call links several times faster.
      @Nullable Object[] arguments = constants.bootstrapArguments(call.name, exact, call.bsmArgs);
      return LambdaMetafactory.metafactory(
          (Lookup) arguments[0],
          call.name,
          exact,
          (MethodType) arguments[3],
          (MethodHandle) arguments[4],
          (MethodType) arguments[5]);
    }
    return (CallSite)
        Objects.requireNonNull(constants.bootstrap(call.bsm, call.name, exact, call.bsmArgs));
  }

  /** Per class: by the index of the method, and of the instruction among its kind. */
  private static final class Linked extends ClassValue<Map<List<Integer>, MethodHandle>> {
    @Override
    protected Map<List<Integer>, MethodHandle> computeValue(Class<?> type) {
      return new ConcurrentHashMap<>();
    }
  }
}
