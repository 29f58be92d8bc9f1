package io.optimist.stm.internal.agent.link;

import io.optimist.stm.internal.agent.catalogue.Catalogue;
import io.optimist.stm.internal.agent.catalogue.Trait;
import io.optimist.stm.internal.agent.classes.MethodInfo;
import io.optimist.stm.internal.agent.model.Copies;
import io.optimist.stm.internal.agent.model.Locales;
import io.optimist.stm.internal.agent.model.Splits;
import io.optimist.stm.internal.agent.patch.JdkPatches;
import io.optimist.stm.internal.runtime.attempt.Transaction;
import java.lang.invoke.CallSite;
import java.lang.invoke.ConstantCallSite;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.Locale;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.MethodInsnNode;

/** Adds to a call what the runtime has to hear of it: a clock read, a lock passed, a wait begun. */
final class Notices {
  private Notices() {}

  static MethodHandle of(MethodInfo method, Call call, MethodHandle target) {
    if (Catalogue.has(method, Trait.CLOCK)) {
      MethodHandle note =
          Handles.findStatic(Notices.class, "noteTime", void.class, Transaction.class);
      return Handles.between(note, target, note);
    }
    if (Catalogue.has(method, Trait.SPLITS)) {
      MethodHandle settle =
          Handles.findStatic(Splits.class, "settle", Object.class, Object.class, Transaction.class);
      return method.name().equals("spliterator")
          ? Handles.filterResult(target, settle)
          : Handles.after(MethodHandles.dropReturn(settle), target);
    }
    if (Catalogue.has(method, Trait.TAKES_ARRAYS)) {
      return copyingArrays(method, target);
    }
    if (Catalogue.has(method, Trait.FILLS_CACHE)) {
      MethodHandle fill =
          Handles.findStatic(Locales.class, "fillCache", void.class, Class.class, Locale.class)
              .bindTo(method.declaring().type())
              .asType(MethodType.methodType(void.class, Object.class));
      return MethodHandles.foldArguments(target, target.type().parameterCount() - 2, fill);
    }
    if (Catalogue.has(method, Trait.WAITS)) {
      return Handles.after(
          Handles.findStatic(Notices.class, "waiting", void.class, Transaction.class), target);
    }
    if (Catalogue.has(method, Trait.RELEASES)) {
      return Handles.after(
          Handles.findStatic(
              Notices.class, "releasing", void.class, Object.class, Transaction.class),
          target);
    }
    return Catalogue.has(method, Trait.ACQUIRES)
        ? acquiring(target, call.isByApplication())
        : target;
  }

  /** Has a call of {@code Stm.retry} or {@code Stm.retryFor} name the method that makes it. */
  static CallSite ofRetry(MethodInsnNode call, MethodInfo caller, CallSite site) {
    if (!call.owner.equals("io/optimist/stm/Stm") || !call.name.startsWith("retry")) {
      return site;
    }
    MethodHandle note =
        Handles.findStatic(Notices.class, "retrying", void.class, String.class, Transaction.class);
    return new ConstantCallSite(
        Handles.after(note.bindTo(caller.toString()), site.dynamicInvoker()));
  }

  static void noteTime(Transaction transaction) {
    transaction.logs.noteUnversionedUse();
    transaction.validator.times.note();
  }

  static void retrying(String method, Transaction transaction) {
    transaction.retry.noteRetrier(method);
  }

  static void waiting(Transaction transaction) {
    transaction.scopes.beforeWait();
  }

  static void releasing(Object lock, Transaction transaction) {
    transaction.scopes.releasing(lock);
  }

  static long acquired(boolean watched, long outcome, Object lock, Transaction transaction) {
    // A lock that was taken without an effect is the transaction's own.
    if (outcome != 0 && transaction.serial.isIrrevocable()) {
      transaction.scopes.acquired(lock);
      if (watched) {
        transaction.scopes.watch(lock);
      }
    }
    return outcome;
  }

  private static MethodHandle copyingArrays(MethodInfo method, MethodHandle target) {
    MethodHandle copy =
        Handles.findStatic(
            Copies.class, "ofArgument", Object.class, Object.class, Transaction.class);
    Type[] parameters = Type.getArgumentTypes(method.descriptor());
    MethodHandle copying = target;
    for (int i = 0; i < parameters.length; i++) {
      if (parameters[i].getSort() == Type.ARRAY) {
        copying = Handles.filterArgument(copying, method.isStatic() ? i : i + 1, copy);
      }
    }
    return copying;
  }

  /**
   * The lock of a library or of the JDK is there for that code's own state, not for its callbacks.
   */
  private static MethodHandle acquiring(MethodHandle target, boolean byApplication) {
    if (byApplication) {
      JdkPatches.watchLocks();
    }
    MethodType type = target.type();
    MethodHandle acquired =
        MethodHandles.dropArguments(
            MethodHandles.insertArguments(
                Handles.findStatic(
                    Notices.class,
                    "acquired",
                    long.class,
                    boolean.class,
                    long.class,
                    Object.class,
                    Transaction.class),
                0,
                byApplication),
            2,
            type.parameterList().subList(1, type.parameterCount() - 1));
    MethodHandle outcome =
        type.returnType() == void.class
            ? MethodHandles.filterReturnValue(target, MethodHandles.constant(long.class, 1L))
            : MethodHandles.explicitCastArguments(target, type.changeReturnType(long.class));
    return MethodHandles.explicitCastArguments(
        MethodHandles.foldArguments(acquired, outcome), type);
  }
}
