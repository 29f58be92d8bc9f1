package io.optimist.stm.internal.agent.define;

import io.optimist.stm.internal.agent.bytecode.UntwinnableException;
import io.optimist.stm.internal.agent.classes.ClassInfo;
import io.optimist.stm.internal.agent.classes.Members;
import io.optimist.stm.internal.agent.classes.MethodInfo;
import io.optimist.stm.internal.jdk.Classes;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * The twins made so far. They hang off their classes, so a class loader can still be collected. No
 * lock is held while one is made, since that loads classes; of two made at once, one is dropped.
 */
public final class Twins {
  private static volatile Outcomes outcomes = new Outcomes();

  private Twins() {}

  /** Returns the method's twin, or null if none can be made. An atomic method always has one. */
  public static @Nullable Twin of(MethodInfo method) {
    return outcome(method) instanceof Twin twin ? twin : null;
  }

  /** Returns the method's light twin, or null if it can have none. */
  public static @Nullable LightTwin lightOf(MethodInfo method) {
    AtomicReferenceArray<Object> made = outcomes.get(method.declaring().type());
    int index = made.length() / 2 + method.index();
    if (made.get(index) == null) {
      StackRoom.forLinking();
      try {
        made.compareAndSet(index, null, LightTwin.define(method));
      } catch (UntwinnableException e) {
        made.compareAndSet(index, null, String.valueOf(e.getMessage()));
      }
    }
    return made.get(index) instanceof LightTwin twin ? twin : null;
  }

  /** Has every twin made anew when it is next asked for. Those already linked go on working. */
  public static void forgetAll() {
    outcomes = new Outcomes();
  }

  /** Returns why a method has no twin. */
  public static String obstacle(MethodInfo method) {
    return outcome(method) instanceof String reason ? reason : "";
  }

  /**
   * Returns whether one of the program's methods has no twin for its size, or for that of a
   * constructor that it calls.
   */
  public static boolean isTooLarge(MethodInfo method) {
    return !method.declaring().isPlatform() && obstacle(method).endsWith(TwinClass.TOO_LARGE);
  }

  /**
   * Makes the twins of every method of a class that has code, and has the JVM verify them.
   *
   * @return a line for each method where that failed
   */
  public static List<String> verifyAll(Class<?> type) {
    List<String> failures = new ArrayList<>();
    for (MethodInfo method : ClassInfo.of(type).methods()) {
      if (method.is(Opcodes.ACC_ABSTRACT | Opcodes.ACC_NATIVE)
          || method.name().equals("<clinit>")) {
        continue;
      }
      try {
        Twin twin = of(method);
        if (twin == null) {
          failures.add(method + method.descriptor() + ": " + obstacle(method));
        } else {
          Classes.initialize(twin.type());
          LightTwin unused = lightOf(method);
        }
      } catch (LinkageError | RuntimeException e) {
        failures.add(method + method.descriptor() + ": " + e);
      }
    }
    return failures;
  }

  /** A real constructor cannot run on an object that exists, so the whole chain needs twins. */
  static void requireChainable(Class<?> host, MethodInsnNode call) throws UntwinnableException {
    MethodInfo next = Members.resolveMethod(Members.load(host, call.owner), call.name, call.desc);
    if (next == null) {
      throw new UntwinnableException("the constructor that it calls is missing");
    }
    if (of(next) == null) {
      throw new UntwinnableException("it calls " + next + ", and " + obstacle(next));
    }
  }

  private static Object outcome(MethodInfo method) {
    AtomicReferenceArray<Object> made = outcomes.get(method.declaring().type());
    Object outcome = made.get(method.index());
    if (outcome == null) {
      StackRoom.forLinking();
      try {
        outcome = TwinClass.define(method);
      } catch (UntwinnableException e) {
        outcome =
            method.member().isAtomic()
                ? TwinClass.defineBypass(method, TwinClass.TOO_LARGE.equals(e.getMessage()))
                : String.valueOf(e.getMessage());
      }
      made.compareAndSet(method.index(), null, outcome);
    }
    return made.get(method.index());
  }

  /**
   * Per class and method index: the twin, or a string that says why there is none. Then the same
   * for light twins.
   */
  private static final class Outcomes extends ClassValue<AtomicReferenceArray<Object>> {
    @Override
    protected AtomicReferenceArray<Object> computeValue(Class<?> type) {
      return new AtomicReferenceArray<>(2 * ClassInfo.of(type).methods().size());
    }
  }
}
