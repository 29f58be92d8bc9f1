package io.optimist.stm.internal.jdk;

import java.lang.invoke.MethodHandles.Lookup;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Constructor;
import java.lang.reflect.Member;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import jdk.internal.access.JavaLangAccess;
import jdk.internal.access.SharedSecrets;
import jdk.internal.misc.Unsafe;
import jdk.internal.misc.VM;
import jdk.internal.reflect.ConstantPool;
import jdk.internal.reflect.Reflection;
import org.jspecify.annotations.Nullable;

/** Privileged operations on classes. */
public final class Classes {
  private static final Unsafe UNSAFE = Unsafe.getUnsafe();
  private static final JavaLangAccess LANG = SharedSecrets.getJavaLangAccess();
  private static final Lookup TRUSTED = findTrustedLookup();

  private Classes() {}

  /** Returns the look-up that may access everything. */
  public static Lookup trustedLookup() {
    return TRUSTED;
  }

  /** Returns the look-up that code in {@code type} would get for itself. */
  public static Lookup lookupIn(Class<?> type) {
    return TRUSTED.in(type);
  }

  /** Defines a class in the package, loader and protection domain of {@code neighbour}. */
  public static Class<?> defineBeside(Class<?> neighbour, String name, byte[] bytes) {
    letReadRuntime(neighbour.getModule());
    ClassLoader loader = neighbour.getClassLoader();
    return UNSAFE.defineClass(
        name,
        bytes,
        0,
        bytes.length,
        loader,
        loader == null ? null : neighbour.getProtectionDomain());
  }

  /** Defines a class beside {@code neighbour} whose frames stay out of stack traces. */
  public static Class<?> defineHiddenBeside(Class<?> neighbour, byte[] bytes) {
    letReadRuntime(neighbour.getModule());
    try {
      return lookupIn(neighbour).defineHiddenClass(bytes, false).lookupClass();
    } catch (IllegalAccessException e) {
      throw new IllegalStateException("cannot define a class beside " + neighbour.getName(), e);
    }
  }

  /**
   * Defines a hidden class that may use what is private to {@code host}, and loads every class that
   * it names. So running it calls no class loader, and one that failed fails again from the JVM's
   * record.
   */
  public static Class<?> defineNestmate(Class<?> host, byte[] bytes) {
    letReadRuntime(host.getModule());
    Class<?> defined;
    try {
      defined =
          lookupIn(host).defineHiddenClass(bytes, true, Lookup.ClassOption.NESTMATE).lookupClass();
    } catch (IllegalAccessException e) {
      throw new IllegalStateException("cannot define a class beside " + host.getName(), e);
    }
    ConstantPool pool = LANG.getConstantPool(defined);
    for (int index = 1; index < pool.getSize(); index++) {
      try {
        if (tagAt(pool, index) == ConstantPool.Tag.CLASS) {
          pool.getClassAt(index);
        }
      } catch (LinkageError recorded) {
        // The instruction that names it throws this, if it is ever reached.
      }
    }
    return defined;
  }

  /** Goes by the class file's own flags, which for a nested class are not its modifiers. */
  public static boolean isPublic(Class<?> type) {
    return Modifier.isPublic(Reflection.getClassAccessFlags(type));
  }

  public static boolean isInitialized(Class<?> type) {
    return !UNSAFE.shouldBeInitialized(type);
  }

  public static void initialize(Class<?> type) {
    UNSAFE.ensureClassInitialized(type);
  }

  /**
   * The JDK recompiles a method handle that has become hot, at any call. If the heap is full then,
   * the error passes a handler whose class is not yet loaded, and loading a class on a full heap
   * makes the JVM's support for agents print a failed assertion.
   */
  public static void loadHandlersOfMethodHandles() {
    Class<?> unused =
        Class.forName(
            Object.class.getModule(),
            "java.lang.invoke.InvokerBytecodeGenerator$BytecodeGenerationException");
  }

  /** Returns whether the JVM was started so that a debugger can set breakpoints. */
  public static boolean hasDebugger() {
    for (String argument : jvmOptions()) {
      if (argument.contains("jdwp")) {
        return true;
      }
    }
    return false;
  }

  /** Returns the JVM's options, from wherever it took them. */
  public static String[] jvmOptions() {
    return Objects.requireNonNullElse(VM.getRuntimeArguments(), new String[0]);
  }

  /** Returns a count that rises each time that the JVM replaces the class's code. */
  public static int redefinitions(Class<?> type) {
    return UNSAFE.getIntVolatile(type, Memory.fieldOffset(Class.class, "classRedefinedCount"));
  }

  /** Returns the methods that a class refers to, each as owner, name and descriptor. */
  public static List<String[]> methodsReferencedBy(Class<?> type) {
    ConstantPool pool = LANG.getConstantPool(type);
    List<String[]> methods = new ArrayList<>();
    for (int index = 1; index < pool.getSize(); index++) {
      ConstantPool.Tag tag = tagAt(pool, index);
      if (tag == ConstantPool.Tag.METHODREF || tag == ConstantPool.Tag.INTERFACEMETHODREF) {
        methods.add(pool.getMemberRefInfoAt(index));
      }
    }
    return methods;
  }

  /** Returns the texts in a class's constant pool, which include the classes that it names. */
  public static List<String> textsIn(Class<?> type) {
    ConstantPool pool = LANG.getConstantPool(type);
    List<String> texts = new ArrayList<>();
    for (int index = 1; index < pool.getSize(); index++) {
      if (tagAt(pool, index) == ConstantPool.Tag.UTF8) {
        texts.add(pool.getUTF8At(index));
      }
    }
    return texts;
  }

  /** Returns whether reflection lets {@code caller} use the member on an object of that class. */
  @SuppressWarnings("deprecation")
  public static <T extends AccessibleObject & Member> boolean mayReflect(
      Class<?> caller, T member, @Nullable Class<?> target) {
    return member.isAccessible()
        || Reflection.verifyMemberAccess(
            caller, member.getDeclaringClass(), target, member.getModifiers());
  }

  /** Returns false for one that serialization has made, which allocates a subclass of its own. */
  public static boolean isOrdinary(Constructor<?> constructor) {
    return Memory.getReference(constructor, Memory.fieldOffset(Constructor.class, "root")) != null;
  }

  /** Returns the data that a hidden class was defined with, if any. */
  public static @Nullable Object dataOf(Class<?> type) {
    return LANG.classData(type);
  }

  /** Lets reflection use a member, whatever its module allows. */
  public static void makeAccessible(AccessibleObject member) {
    UNSAFE.putBoolean(member, Memory.fieldOffset(AccessibleObject.class, "override"), true);
  }

  /** Lets code in {@code module} link to the API and the runtime. */
  public static void letReadRuntime(Module module) {
    Module runtime = Classes.class.getModule();
    if (!module.canRead(runtime)) {
      LANG.addReads(module, runtime);
    }
  }

  private static ConstantPool.Tag tagAt(ConstantPool pool, int index) {
    try {
      return pool.getTagAt(index);
    } catch (IllegalArgumentException unnamedTag) {
      return ConstantPool.Tag.INVALID; // The enum lacks a few tags, none of them wanted here.
    }
  }

  private static Lookup findTrustedLookup() {
    initialize(Lookup.class);
    long offset = Memory.staticFieldOffset(Lookup.class, "IMPL_LOOKUP");
    return (Lookup) Objects.requireNonNull(Memory.getReference(Lookup.class, offset));
  }
}
