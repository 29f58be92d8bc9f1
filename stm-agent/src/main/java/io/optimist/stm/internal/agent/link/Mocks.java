package io.optimist.stm.internal.agent.link;

import io.optimist.stm.internal.agent.classes.MethodInfo;
import io.optimist.stm.internal.agent.classes.Mockito;
import io.optimist.stm.internal.jdk.Classes;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentMap;
import org.jspecify.annotations.Nullable;

/**
 * Lets Mockito's inline mocks answer in a transaction. Mockito rewrites a loaded class so that each
 * method first asks whether it is mocked, and a twin, made from the class file, lacks that
 * question. So once Mockito is there, each site asks it, and calls a mocked method as it is. That
 * call is an effect, since the mock records it. Other objects of a mocked class stay tracked.
 */
final class Mocks {
  private Mocks() {}

  /** Chooses by whether the method is mocked: for its receiver, or for this thread if static. */
  static MethodHandle ifMocked(MethodInfo method, MethodHandle then, MethodHandle otherwise) {
    Questions questions = Questions.INSTANCE;
    if (questions == null) {
      return otherwise;
    }
    MethodHandle test =
        method.isStatic()
            ? questions.hasMockedStatics.bindTo(method.declaring().type())
            : questions.isMock;
    return MethodHandles.guardWithTest(test, then, otherwise);
  }

  static boolean ask(Map<?, ?> dispatchers, MethodHandle question, Object subject)
      throws Throwable {
    for (Object dispatcher : dispatchers.values()) {
      if ((boolean) question.invokeExact(dispatcher, subject)) {
        return true;
      }
    }
    return false;
  }

  /** Tests of one object, each put to all of Mockito's dispatchers: one per copy of Mockito. */
  private static final class Questions {
    static final @Nullable Questions INSTANCE = find();

    final MethodHandle isMock;
    final MethodHandle hasMockedStatics;

    private Questions(Class<?> dispatcher) throws ReflectiveOperationException {
      isMock = toAll(dispatcher, "isMock", Object.class);
      hasMockedStatics = toAll(dispatcher, "isMockedStatic", Class.class);
    }

    private static @Nullable Questions find() {
      try {
        return new Questions(Objects.requireNonNull(Mockito.dispatcher()));
      } catch (ReflectiveOperationException e) {
        System.err.println(
            "Optimist STM: this version of Mockito is not supported, so transactions will ignore"
                + " its inline mocks. Use Mockito 5. Found: "
                + e);
        return null;
      }
    }

    private static MethodHandle toAll(Class<?> dispatcher, String name, Class<?> subject)
        throws ReflectiveOperationException {
      MethodHandle question =
          Classes.trustedLookup()
              .findVirtual(dispatcher, name, MethodType.methodType(boolean.class, subject));
      Object registry =
          Classes.trustedLookup()
              .findStaticVarHandle(dispatcher, "DISPATCHERS", ConcurrentMap.class)
              .get();
      MethodHandle ask =
          Handles.findStatic(
              Mocks.class, "ask", boolean.class, Map.class, MethodHandle.class, Object.class);
      return MethodHandles.insertArguments(
          ask, 0, registry, question.asType(question.type().erase()));
    }
  }
}
