package io.optimist.stm.internal.agent.link;

import io.optimist.stm.internal.agent.catalogue.Catalogue;
import io.optimist.stm.internal.agent.classes.ClassFiles;
import io.optimist.stm.internal.agent.classes.Groovy;
import io.optimist.stm.internal.agent.classes.MethodInfo;
import io.optimist.stm.internal.agent.classes.Owner;
import io.optimist.stm.internal.agent.define.Twins;
import io.optimist.stm.internal.jit.ForceInline;
import io.optimist.stm.internal.runtime.attempt.Transaction;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Reader;
import java.io.Writer;
import java.lang.invoke.CallSite;
import java.lang.invoke.ConstantCallSite;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.nio.channels.Channel;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.MethodInsnNode;

/** Tells the runtime when a call passes between the application's code and a library's. */
final class Boundaries {
  /** A handle's arguments take 254 slots at most, and a clean-up needs three of them for itself. */
  static final int MOST_PARAMETERS = 125;

  /** Until a twin calls a library, the JDK's twins need not mark their calls of the application. */
  private static boolean anyLibrary;

  private Boundaries() {}

  /** Returns what a site in {@code caller} runs, given the tracked code of {@code callee}. */
  static MethodHandle between(
      Class<?> caller, Class<?> callee, boolean hasReceiver, MethodHandle target) {
    Owner from = Catalogue.ownerOf(caller);
    Owner to = Catalogue.ownerOf(callee);
    if (from == to || target.type().parameterCount() > MOST_PARAMETERS) {
      return target;
    }
    MethodHandle entered = entering(to, callee, hasReceiver, target);
    return from == Owner.DISPATCHER && isTarget(to, callee) ? asTarget(entered) : entered;
  }

  /** Marks the arrays of primitives and the buffers that the JDK passes to the application. */
  static MethodHandle lending(Class<?> caller, MethodInfo callee, MethodHandle target) {
    if (!ClassFiles.isPlatform(caller.getClassLoader())
        || callee.isStatic()
        || target.type().parameterCount() > MOST_PARAMETERS
        || Catalogue.ownerOf(callee.declaring().type()) != Owner.APPLICATION) {
      return target;
    }
    MethodHandle marked = target;
    Type[] parameters = Type.getArgumentTypes(callee.descriptor());
    for (int i = 0; i < parameters.length; i++) {
      if (isBuffer(parameters[i].getDescriptor())) {
        MethodHandle lend =
            MethodHandles.dropArguments(
                Handles.findStatic(
                    Boundaries.class, "lend", void.class, Object.class, Transaction.class),
                0,
                target.type().parameterList().subList(0, i + 1));
        marked = Handles.between(lend, marked, find("takeBack"));
      }
    }
    return marked;
  }

  /**
   * Runs the application's stream untracked beneath a shared one of the JDK's, as a part of that
   * input or output. The JDK's buffers stay, so an undo would lose what other transactions had put
   * in them, or have it read twice.
   */
  static MethodHandle ofStream(Class<?> caller, MethodInfo callee, MethodHandle target, Call call) {
    Class<?> type = callee.declaring().type();
    if (!ClassFiles.isPlatform(caller.getClassLoader())
        || callee.isStatic()
        || callee.declaring().isPlatform()
        || !(InputStream.class.isAssignableFrom(type)
            || OutputStream.class.isAssignableFrom(type)
            || Reader.class.isAssignableFrom(type)
            || Writer.class.isAssignableFrom(type)
            || Channel.class.isAssignableFrom(type))
        || call.owner == Object.class) {
      return target;
    }
    MethodHandle test =
        MethodHandles.dropArguments(
            Handles.findStatic(Boundaries.class, "isUnlogged", boolean.class, Transaction.class),
            0,
            target.type().parameterList().subList(0, target.type().parameterCount() - 1));
    return MethodHandles.guardWithTest(test, call.original(), target);
  }

  static boolean isUnlogged(Transaction transaction) {
    return transaction.scopes.calls.isUnlogged();
  }

  /** Marks a call through reflection or a handle, which any code may make. */
  static MethodHandle fromAnywhere(Class<?> callee, boolean hasReceiver, MethodHandle target) {
    beforeLinking(callee);
    return between(Object.class, callee, hasReceiver, target);
  }

  /** Marks a site at which a dispatcher reaches its target by way of the JDK. */
  static CallSite ofSite(MethodInsnNode call, MethodInfo caller, CallSite site) {
    return Groovy.reachesTarget(caller.name(), call.owner, call.name)
            && Catalogue.ownerOf(caller.declaring().type()) == Owner.DISPATCHER
        ? new ConstantCallSite(asTarget(site.dynamicInvoker()))
        : site;
  }

  /** Makes an {@code invokedynamic} irrevocable. A dispatcher's is no step of its caller's. */
  static MethodHandle ofDynamic(String factory, MethodHandle target) {
    String description = "invokedynamic by " + factory;
    if (!Groovy.isDispatcher(factory) || target.type().parameterCount() > MOST_PARAMETERS) {
      return Handles.irrevocably(target, description);
    }
    MethodHandle nothing =
        MethodHandles.empty(MethodType.methodType(void.class, Transaction.class));
    return Handles.after(asApplication(Handles.irrevocably(nothing, description)), target);
  }

  /** Called before the twin of a method is asked for. */
  static void beforeLinking(Class<?> callee) {
    Owner owner = Catalogue.ownerOf(callee);
    if (owner == Owner.LIBRARY || owner == Owner.DISPATCHER) {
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

  @ForceInline
  static void enterDispatcher(Transaction transaction) {
    transaction.scopes.calls.enterDispatcher();
  }

  @ForceInline
  static void enterTarget(Transaction transaction) {
    transaction.scopes.calls.enterTarget();
  }

  @ForceInline
  static void leaveTarget(Transaction transaction) {
    transaction.scopes.calls.leaveTarget();
  }

  static void lend(@Nullable Object buffer, Transaction transaction) {
    transaction.scopes.lend(buffer);
  }

  static void takeBack(Transaction transaction) {
    transaction.scopes.takeBack();
  }

  private static boolean isBuffer(String descriptor) {
    return descriptor.length() == 2
        || (descriptor.startsWith("Ljava/nio/") && descriptor.endsWith("Buffer;"));
  }

  private static MethodHandle entering(
      Owner owner, Class<?> callee, boolean hasReceiver, MethodHandle target) {
    return switch (owner) {
      case PLATFORM -> target;
      case APPLICATION -> hasLibrary() ? asApplication(target) : target;
      case DISPATCHER -> Handles.between(find("enterDispatcher"), target, find("leaveLibrary"));
      case LIBRARY -> {
        MethodHandle enter =
            Handles.findStatic(
                Boundaries.class, "enterLibrary", void.class, Object.class, Transaction.class);
        yield Handles.between(
            hasReceiver ? enter : enter.bindTo(callee), target, find("leaveLibrary"));
      }
    };
  }

  /** Returns whether a dispatcher calls the class on behalf of its own caller. */
  private static boolean isTarget(Owner owner, Class<?> callee) {
    return owner != Owner.APPLICATION
        && !ClassFiles.isPlatform(callee.getClassLoader())
        && (owner == Owner.PLATFORM || !Groovy.servesDispatcher(callee));
  }

  private static MethodHandle asApplication(MethodHandle target) {
    return Handles.between(find("enterApplication"), target, find("leaveApplication"));
  }

  private static MethodHandle asTarget(MethodHandle target) {
    return Handles.between(find("enterTarget"), target, find("leaveTarget"));
  }

  private static synchronized boolean hasLibrary() {
    return anyLibrary;
  }

  /** Whatever the library's twin goes on to call is then linked anew, with the marks. */
  static synchronized void expectLibrary() {
    if (!anyLibrary) {
      anyLibrary = true;
      Twins.forgetAll();
      BoxedCall.forgetAll();
    }
  }

  private static MethodHandle find(String name) {
    return Handles.findStatic(Boundaries.class, name, void.class, Transaction.class);
  }
}
