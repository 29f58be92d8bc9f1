package io.optimist.stm.internal.jdk;

import java.lang.instrument.Instrumentation;
import java.util.List;

/** Tries what this package assumes about the JDK, so that a JDK that differs fails at start-up. */
public final class SelfCheck {
  private static long staticField = 17;

  private final Object instanceField = new Object();

  private SelfCheck() {}

  /** Throws if an assumption does not hold. */
  public static void run() {
    long staticOffset = Memory.staticFieldOffset(SelfCheck.class, "staticField");
    require(Memory.getLong(SelfCheck.class, staticOffset) == staticField, "static fields");
    SelfCheck instance = new SelfCheck();
    long offset = Memory.fieldOffset(SelfCheck.class, "instanceField");
    require(Memory.getReference(instance, offset) == instance.instanceField, "instance fields");
    Object[] references = {null, instance};
    require(
        Memory.getReference(references, Memory.elementOffset(Memory.REFERENCE, 1)) == instance
            && secondElement(new byte[] {0, 1}, Memory.BYTE) == 1
            && secondElement(new char[] {0, 1}, Memory.CHAR) == 1
            && secondElement(new long[] {0, 1}, Memory.LONG) == 1,
        "arrays");
    require(Classes.lookupIn(String.class).hasFullPrivilegeAccess(), "method handle look-ups");
    require(wordsWork(), "atomic operations");
    require(classesWork(), "operations on classes");
  }

  private static boolean wordsWork() {
    long[] word = {1};
    long offset = Memory.elementOffset(Memory.LONG, 0);
    Memory.putLongRelease(word, offset, 2);
    Memory.acquireFence();
    Memory.releaseFence();
    Memory.fullFence();
    return Memory.compareAndSetLong(word, offset, 2, 3)
        && Memory.getLongVolatile(word, offset) == 3;
  }

  private static boolean classesWork() {
    try {
      Classes.defineBeside(Instrumentation.class, "Empty", new byte[0]);
      return false;
    } catch (ClassFormatError refusedByTheJvm) {
      List<String[]> referenced = Classes.methodsReferencedBy(Classes.class);
      return !referenced.isEmpty()
          && referenced.get(0).length == 3
          && Classes.isInitialized(Classes.class);
    }
  }

  private static long secondElement(Object array, int kind) {
    return Memory.getBits(array, Memory.elementOffset(kind, 1), kind);
  }

  private static void require(boolean holds, String what) {
    if (!holds) {
      throw new IllegalStateException(what + " do not work as expected");
    }
  }
}
