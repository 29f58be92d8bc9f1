package io.optimist.stm.internal.agent.classes;

import io.optimist.stm.internal.jdk.Classes;
import org.objectweb.asm.Opcodes;

/**
 * The checks that the JVM makes of an instruction once it has found the member, from section 5.4.4
 * of its specification. A twin reaches members by offsets and trusted handles, which make none.
 */
public final class Rights {
  /** From this version on, only an initialiser may write a final field. */
  private static final int STRICT_FINALS = Opcodes.V9;

  private Rights() {}

  /** Returns whether code in {@code host} may use the field by way of the class that it names. */
  public static boolean mayUse(Class<?> host, Class<?> owner, FieldInfo field) {
    return mayUse(host, owner, field.declaring().type(), field.member());
  }

  /** Returns whether code in {@code host} may call the method by way of the class that it names. */
  public static boolean mayUse(Class<?> host, Class<?> owner, MethodInfo method) {
    return owner.isArray() || mayUse(host, owner, method.declaring().type(), method.member());
  }

  /**
   * Returns whether a nestmate of {@code host} has its right to the field, though it inherits
   * nothing.
   */
  public static boolean passesToNestmates(Class<?> host, FieldInfo field) {
    return !field.member().is(Opcodes.ACC_PROTECTED)
        || Members.sharePackage(host, field.declaring().type());
  }

  /** Returns whether a method that may use the field may also write it. */
  public static boolean mayWrite(MethodInfo writer, FieldInfo field) {
    return !field.isFinal()
        || (writer.declaring() == field.declaring()
            && ((writer.isConstructor() && !field.isStatic())
                || writer.declaring().version() < STRICT_FINALS));
  }

  /** Returns whether code in {@code host} may name the class. */
  public static boolean mayName(Class<?> host, Class<?> type) {
    if (ClassFiles.isPlatform(host.getClassLoader()) || Members.sharePackage(host, type)) {
      return true;
    }
    return Classes.isPublic(type)
        && host.getModule().canRead(type.getModule())
        && type.getModule().isExported(type.getPackageName(), host.getModule());
  }

  private static boolean mayUse(
      Class<?> host, Class<?> owner, Class<?> declaring, Outline.Member member) {
    if (ClassFiles.isPlatform(host.getClassLoader())) {
      return true; // The JDK is compiled as a whole.
    }
    if (!mayName(host, owner)) {
      return false;
    }
    if (host == declaring || member.is(Opcodes.ACC_PUBLIC)) {
      return true;
    }
    if (member.is(Opcodes.ACC_PRIVATE)) {
      return host.isNestmateOf(declaring);
    }
    return Members.sharePackage(host, declaring)
        || (member.is(Opcodes.ACC_PROTECTED)
            && declaring.isAssignableFrom(host)
            && (member.is(Opcodes.ACC_STATIC)
                || owner.isAssignableFrom(host)
                || host.isAssignableFrom(owner)));
  }
}
