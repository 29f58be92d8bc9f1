package io.optimist.stm.internal.agent.link;

import java.lang.invoke.MethodHandles;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ConstantDynamic;

/** Computes each dynamic constant of a class once, for the class and for all its twins. */
final class DynamicConstants extends ClassValue<Map<ConstantDynamic, DynamicConstants.Outcome>> {
  private static final DynamicConstants ALL = new DynamicConstants();

  private DynamicConstants() {}

  /**
   * As in the JVM, threads may race to compute it, the first outcome stays, and so does a failure.
   */
  static @Nullable Object valueOf(ConstantDynamic constant, Class<?> host) {
    Map<ConstantDynamic, Outcome> known = ALL.get(host);
    Outcome outcome = known.get(constant);
    if (outcome == null) {
      Outcome computed = compute(constant, new Constants(host));
      outcome = Objects.requireNonNullElse(known.putIfAbsent(constant, computed), computed);
    }
    if (outcome.failure != null) {
      throw outcome.failure;
    }
    return outcome.value;
  }

  @Override
  protected Map<ConstantDynamic, Outcome> computeValue(Class<?> host) {
    return new ConcurrentHashMap<>();
  }

  private static Outcome compute(ConstantDynamic constant, Constants constants) {
    Object[] arguments = new Object[constant.getBootstrapMethodArgumentCount()];
    for (int i = 0; i < arguments.length; i++) {
      arguments[i] = constant.getBootstrapMethodArgument(i);
    }
    try {
      Class<?> type = constants.fieldType(constant.getDescriptor());
      Object value =
          constants.bootstrap(constant.getBootstrapMethod(), constant.getName(), type, arguments);
      return new Outcome(MethodHandles.identity(type).invoke(value), null);
    } catch (LinkageError e) {
      return new Outcome(null, e);
    } catch (Error e) {
      throw e;
    } catch (Throwable e) {
      return new Outcome(
          null, new BootstrapMethodError("bootstrap method initialization exception", e));
    }
  }

  static final class Outcome {
    private final @Nullable Object value;
    private final @Nullable LinkageError failure;

    Outcome(@Nullable Object value, @Nullable LinkageError failure) {
      this.value = value;
      this.failure = failure;
    }
  }
}
