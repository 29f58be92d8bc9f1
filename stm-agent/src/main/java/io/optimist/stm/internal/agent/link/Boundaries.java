package io.optimist.stm.internal.agent.link;

import io.optimist.stm.internal.agent.catalogue.Catalogue;
import io.optimist.stm.internal.agent.classes.Owner;
import io.optimist.stm.internal.agent.define.Twins;
import io.optimist.stm.internal.jit.ForceInline;
import io.optimist.stm.internal.runtime.attempt.Transaction;
import java.lang.invoke.MethodHandle;

/** Tells the runtime when a call passes between the application's code and a library's. */
final class Boundaries {
  /** A handle's arguments take 254 slots at most, and a clean-up needs three of them for itself. */
  private static final int MOST_PARAMETERS = 125;

  /** Until a twin calls a library, the JDK's twins need not mark their calls of the application. */
  private static boolean anyLibrary;

  private Boundaries() {}

  /** Returns what a site in {@code caller} runs, given the tracked code of {@code callee}. */
  static MethodHandle between(
      Class<?> caller, Class<?> callee, boolean hasReceiver, MethodHandle target) {
    Owner from = Catalogue.ownerOf(caller);
    Owner to = Catalogue.ownerOf(callee);
    if (from == to || to == Owner.PLATFORM || target.type().parameterCount() > MOST_PARAMETERS) {
      return target;
    }
    if (to == Owner.APPLICATION) {
      return hasLibrary()
          ? Handles.between(find("enterApplication"), target, find("leaveApplication"))
          : target;
    }
    MethodHandle enter =
        Handles.findStatic(
            Boundaries.class, "enterLibrary", void.class, Object.class, Transaction.class);
    return Handles.between(
        hasReceiver ? enter : enter.bindTo(callee), target, find("leaveLibrary"));
  }

  /** Called before the twin of a method is asked for. */
  static void beforeLinking(Class<?> callee) {
    if (Catalogue.ownerOf(callee) == Owner.LIBRARY) {
      expectLibrary();
    }
  }

  @ForceInline
  static void enterLibrary(Object subject, Transaction transaction) {
    transaction.scopes.calls.enterLibrary(subject);
  }

  @ForceInline
  static void leaveLibrary(Transaction transaction) {
    transaction.scopes.calls.leaveLibrary();
  }

  @ForceInline
  static void enterApplication(Transaction transaction) {
    transaction.scopes.calls.enterApplication();
  }

  @ForceInline
  static void leaveApplication(Transaction transaction) {
    transaction.scopes.calls.leaveApplication();
  }

  private static synchronized boolean hasLibrary() {
    return anyLibrary;
  }

  /** Whatever the library's twin goes on to call is then linked anew, with the marks. */
  private static synchronized void expectLibrary() {
    if (!anyLibrary) {
      anyLibrary = true;
      Twins.forgetAll();
    }
  }

  private static MethodHandle find(String name) {
    return Handles.findStatic(Boundaries.class, name, void.class, Transaction.class);
  }
}
