package io.optimist.stm.internal.agent.patch;

import io.optimist.stm.internal.agent.classes.ClassFiles;
import io.optimist.stm.internal.agent.classes.Members;
import io.optimist.stm.internal.jdk.Classes;
import io.optimist.stm.internal.runtime.scope.LockWatch;
import java.lang.instrument.ClassDefinition;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Applies each {@link Patch} once. Redefining a class takes milliseconds, so it waits until
 * something could tell the difference.
 */
public final class JdkPatches {
  public static final String DEFINE_HIDDEN = "defineHiddenClass";
  public static final String DEFINE_HIDDEN_WITH_DATA = "defineHiddenClassWithClassData";

  private static volatile @Nullable Instrumentation instrumentation;

  private static volatile boolean hidesTwins;
  private static volatile boolean seesHiddenClasses;
  private static volatile boolean watchesLocks;

  private JdkPatches() {}

  public static void use(Instrumentation jvm) {
    instrumentation = jvm;
  }

  /** Called before anything that may look at a stack with a twin on it. */
  public static void hideTwins() {
    if (!hidesTwins) {
      apply(Patch.TRACES, Patch.WALKS);
      // The first trace initialises classes of the JDK, which a nearly full stack would spoil.
      StackTraceElement[] unused = Thread.currentThread().getStackTrace();
      hidesTwins = true;
    }
  }

  /** Called before a transaction takes one of the application's locks. */
  public static void watchLocks() {
    if (!watchesLocks) {
      Classes.initialize(LockWatch.class); // Loading it may take a lock, which would call it.
      apply(Patch.LOCK_OWNERS, Patch.STAMPS);
      watchesLocks = true;
    }
  }

  public static boolean definesHiddenClass(String method) {
    return method.equals(DEFINE_HIDDEN) || method.equals(DEFINE_HIDDEN_WITH_DATA);
  }

  /** Called by the weaver's code, and by twins, before a method of this name is used. */
  public static void beforeUseOf(String method) {
    if (!seesHiddenClasses && definesHiddenClass(method)) {
      apply(Patch.HIDDEN_CLASSES);
      seesHiddenClasses = true;
    }
  }

  /** Threads that race here each redefine the class, from the same file and to the same effect. */
  private static void apply(Patch... patches) {
    Instrumentation jvm = Objects.requireNonNull(instrumentation);
    ClassDefinition[] definitions = new ClassDefinition[patches.length];
    try {
      for (int i = 0; i < patches.length; i++) {
        Class<?> type = Members.load(Object.class, patches[i].className);
        byte[] file = Objects.requireNonNull(ClassFiles.readResource(type));
        definitions[i] = new ClassDefinition(type, patches[i].applyTo(file));
      }
      jvm.redefineClasses(definitions);
    } catch (ClassNotFoundException
        | UnmodifiableClassException
        | RuntimeException
        | LinkageError e) {
      System.err.println("Optimist STM: cannot patch the JDK, so " + patches[0].loss + ": " + e);
    }
  }
}
