package io.optimist.stm.internal.agent.classes;

import io.optimist.stm.internal.agent.config.Settings;
import io.optimist.stm.internal.barrier.Instances;
import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.internal.runtime.word.Words;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * A loaded class and its declared members. They come from the class file where there is one, since
 * reflection would load every class that they mention.
 */
public final class ClassInfo {
  private static final ClassValue<ClassInfo> ALL =
      new ClassValue<>() {
        @Override
        protected ClassInfo computeValue(Class<?> type) {
          return new ClassInfo(type);
        }
      };

  private final Class<?> type;
  private final @Nullable ClassReader classFile;
  private final boolean hasWord;
  private final List<MethodInfo> methods = new ArrayList<>();
  private final Map<String, List<MethodInfo>> methodsByName = new HashMap<>();
  private final List<FieldInfo> fields = new ArrayList<>();
  private final int layout;

  private ClassInfo(Class<?> type) {
    this.type = type;
    Class<?> parent = type.getSuperclass();
    boolean kept = ClassFiles.wasKept(type);
    hasWord = (kept && declaresUsableWord(type)) || (parent != null && of(parent).hasWord);
    byte[] bytes = ClassFiles.of(type);
    classFile = parse(bytes);
    boolean mayBeAtomic = kept || !isPlatform();
    Outline outline =
        classFile == null
            ? reflect(type)
            : Outline.of(classFile, Settings.current().markers(), mayBeAtomic);
    for (Outline.Member member : outline.methods) {
      MethodInfo method = new MethodInfo(this, member, methods.size());
      methods.add(method);
      methodsByName.putIfAbsent(member.name, new ArrayList<>(1));
      methodsByName.get(member.name).add(method);
    }
    for (Outline.Member member : outline.fields) {
      fields.add(new FieldInfo(this, member));
    }
    layout = (parent == null ? 0 : of(parent).layout) | ownLayout(classFile == null ? null : bytes);
  }

  public static ClassInfo of(Class<?> type) {
    return ALL.get(type);
  }

  public Class<?> type() {
    return type;
  }

  /** Returns whether the class belongs to the JDK or to this agent. */
  public boolean isPlatform() {
    return ClassFiles.isPlatform(type.getClassLoader());
  }

  /** Returns how a new instance is recorded, as flags of {@link Instances}. */
  public int layout() {
    return type == Object.class ? Instances.IS_HASHED : layout;
  }

  /** Returns the declared methods, in the order of the class file. */
  public List<MethodInfo> methods() {
    return methods;
  }

  public @Nullable MethodInfo method(String name, String descriptor) {
    for (MethodInfo method : methodsByName.getOrDefault(name, List.of())) {
      if (method.descriptor().equals(descriptor)) {
        return method;
      }
    }
    return null;
  }

  /** Returns a new list of them, the inherited ones included. */
  public List<FieldInfo> mutableInstanceFields() {
    Class<?> parent = type.getSuperclass();
    List<FieldInfo> mutable =
        parent == null ? new ArrayList<>() : of(parent).mutableInstanceFields();
    for (FieldInfo field : fields) {
      if (!field.isFinal() && !field.isStatic()) {
        mutable.add(field);
      }
    }
    return mutable;
  }

  public boolean hasFinalInstanceField() {
    for (FieldInfo field : fields) {
      if (field.isFinal() && !field.isStatic()) {
        return true;
      }
    }
    return false;
  }

  public List<FieldInfo> fields() {
    return fields;
  }

  public @Nullable FieldInfo field(String name, String descriptor) {
    for (FieldInfo field : fields) {
      if (field.name().equals(name) && field.descriptor().equals(descriptor)) {
        return field;
      }
    }
    return null;
  }

  boolean hasNamesake(FieldInfo field) {
    for (FieldInfo other : fields) {
      if (other != field && other.name().equals(field.name())) {
        return true;
      }
    }
    return false;
  }

  /** Returns an entry of the constant pool, in ASM's form. */
  public Object constant(int index) {
    ClassReader file = Objects.requireNonNull(classFile());
    return file.readConst(index, new char[file.getMaxStringLength()]);
  }

  /** Shows the visitor the class's present code, if there is a class file. */
  public void accept(ClassVisitor visitor) {
    ClassReader file = classFile();
    if (file != null) {
      file.accept(visitor, ClassReader.SKIP_DEBUG | ClassReader.SKIP_FRAMES);
    }
  }

  /** Returns the class file's major version, or 0 if there is no file. */
  int version() {
    return classFile == null ? 0 : classFile.readUnsignedShort(6);
  }

  /** Returns the class file that holds the methods' present code. */
  @Nullable ClassReader classFile() {
    byte[] redefined = isPlatform() ? null : Redefinitions.of(type).latest();
    return redefined == null ? classFile : parse(redefined);
  }

  /** Returns whether instances carry a version word, by this class or a superclass. */
  boolean hasWord() {
    return hasWord;
  }

  private int ownLayout(byte @Nullable [] bytes) {
    if (hasWord) {
      return Instances.HAS_WORD;
    }
    if (type == ThreadLocal.class) {
      return Instances.IS_HASHED; // Its state lies in the threads.
    }
    for (FieldInfo field : fields) {
      if (!field.isStatic() && !field.isFinal()) {
        return Instances.IS_HASHED;
      }
    }
    for (MethodInfo method : methods) {
      if (method.is(Opcodes.ACC_SYNCHRONIZED) && !method.isStatic()) {
        return Instances.IS_HASHED;
      }
    }
    boolean mayLockItself = bytes != null && hasFinalInstanceField() && MonitorUse.isIn(bytes);
    return mayLockItself ? Instances.IS_HASHED : 0;
  }

  /** A word that the JVM laid out anywhere else goes unused. */
  private static boolean declaresUsableWord(Class<?> type) {
    try {
      return Memory.fieldOffset(type, Words.FIELD) == Words.EMBEDDED_OFFSET;
    } catch (InternalError noSuchField) {
      return false;
    }
  }

  private static @Nullable ClassReader parse(byte @Nullable [] bytes) {
    try {
      return bytes == null ? null : new ClassReader(bytes);
    } catch (IllegalArgumentException unknownVersion) {
      return null;
    }
  }

  /** Without a class file nothing is twinned, so the methods matter only for dispatch. */
  private static Outline reflect(Class<?> type) {
    Outline outline = new Outline();
    for (Method method : type.getDeclaredMethods()) {
      outline.methods.add(
          new Outline.Member(
              method.getName(), Type.getMethodDescriptor(method), method.getModifiers()));
    }
    return outline;
  }
}
