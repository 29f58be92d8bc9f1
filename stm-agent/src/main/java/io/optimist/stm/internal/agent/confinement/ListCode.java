package io.optimist.stm.internal.agent.confinement;

import io.optimist.stm.internal.agent.classes.ClassInfo;
import io.optimist.stm.internal.agent.classes.FieldInfo;
import io.optimist.stm.internal.agent.classes.Members;
import io.optimist.stm.internal.agent.classes.MethodInfo;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/** The classes that a list is made of, and which of their members only they can use. */
final class ListCode {
  private static final Set<String> CALLED_BY_THE_JDK =
      Set.of("readObject", "writeObject", "readResolve", "writeReplace");

  private final Map<String, Class<?>> classes = new LinkedHashMap<>();
  private final Set<String> nodeTypes = new HashSet<>();
  private final Class<?> host;
  private final Class<?> node;

  ListCode(Class<?> host, Class<?> node) throws Exposure {
    this.host = host;
    this.node = node;
    if (node.getSuperclass() != Object.class) {
      throw new Exposure(node.getName() + " has a superclass");
    }
    if (node.isAssignableFrom(host) && !isPrivate(node)) {
      throw new Exposure("the search lies in " + host.getName() + ", which is not private");
    }
    add(node);
    for (Class<?> member : host.getNestMembers()) {
      add(member);
    }
    add(host);
  }

  List<ClassInfo> classes() {
    List<ClassInfo> all = new ArrayList<>();
    for (Class<?> type : classes.values()) {
      all.add(ClassInfo.of(type));
    }
    return all;
  }

  /** Returns whether values of the type are nodes, or arrays of them. */
  boolean isNode(Type type) {
    Type element = type.getSort() == Type.ARRAY ? type.getElementType() : type;
    return element.getSort() == Type.OBJECT && nodeTypes.contains(element.getInternalName());
  }

  boolean isNode(String internalName) {
    return isNode(Type.getObjectType(internalName));
  }

  /** Takes the descriptor of a field or of a method. */
  boolean mentionsNode(String descriptor) {
    for (String name : nodeTypes) {
      if (descriptor.contains("L" + name + ";")) {
        return true;
      }
    }
    return false;
  }

  /** Returns the field that an instruction names, if one of these classes declares it. */
  @Nullable FieldInfo field(FieldInsnNode access) {
    FieldInfo field = Members.resolveField(classes.get(access.owner), access.name, access.desc);
    return field != null && classes.containsValue(field.declaring().type()) ? field : null;
  }

  /** Returns the method that a call names, if one of these classes declares it. */
  @Nullable MethodInfo method(String owner, String name, String descriptor) {
    MethodInfo method = Members.resolveMethod(classes.get(owner), name, descriptor);
    return method != null && classes.containsValue(method.declaring().type()) ? method : null;
  }

  /**
   * Returns whether others can run a method on a node of their own, from where it uses a member of
   * the list.
   */
  boolean opensList(MethodInfo method, AbstractInsnNode use) {
    String owner =
        use instanceof FieldInsnNode access
            ? access.owner
            : use instanceof MethodInsnNode call ? call.owner : "";
    boolean usesStaticNode =
        use instanceof FieldInsnNode access
            && (use.getOpcode() == Opcodes.GETSTATIC
                || (use.getOpcode() == Opcodes.PUTSTATIC && !method.name().equals("<clinit>")))
            && mentionsNode(access.desc);
    Class<?> type = method.declaring().type();
    return node.isAssignableFrom(type)
        && !isPrivate(type)
        && (usesStaticNode || (classes.containsKey(owner) && !isNode(owner)));
  }

  /** Whoever has no node of the list cannot use a node's own members on one. */
  boolean isInternal(FieldInfo field) {
    Class<?> type = field.declaring().type();
    return isPrivate(type)
        || (field.isPrivate() && type.isNestmateOf(host))
        || (node.isAssignableFrom(type) && !field.isStatic());
  }

  /** Returns whether only the list's code can call the method with the list's nodes at hand. */
  boolean isInternal(MethodInfo method) {
    Class<?> type = method.declaring().type();
    if (method.name().equals("<clinit>") || method.is(Opcodes.ACC_NATIVE)) {
      return false;
    }
    if (method.is(Opcodes.ACC_PRIVATE)) {
      return !CALLED_BY_THE_JDK.contains(method.name());
    }
    // Others can come by a method that overrides one of theirs, and the JVM calls finalize.
    boolean overrides =
        !method.isConstructor()
            && !method.isStatic()
            && (inherits(type.getSuperclass(), method) || implementsInterface(type, method));
    return !overrides && (isPrivate(type) || node.isAssignableFrom(type));
  }

  private boolean inherits(@Nullable Class<?> parent, MethodInfo method) {
    MethodInfo upper = Members.resolveMethod(parent, method.name(), method.descriptor());
    return upper != null && !(classes.containsValue(upper.declaring().type()) && isInternal(upper));
  }

  /** A subclass may bring the interface, and inherit the method that implements it. */
  private boolean implementsInterface(Class<?> type, MethodInfo method) {
    for (Class<?> other : classes.values()) {
      for (Class<?> face : other.getInterfaces()) {
        if (type.isAssignableFrom(other)
            && !type.isAssignableFrom(face)
            && inherits(face, method)) {
          return true;
        }
      }
    }
    return false;
  }

  private void add(Class<?> type) {
    classes.put(Members.internalName(type), type);
    if (node.isAssignableFrom(type)) {
      nodeTypes.add(Members.internalName(type));
    }
  }

  /** A class with a subclass that is not private lends it its members. */
  private boolean isPrivate(Class<?> type) {
    for (Class<?> other : classes.values()) {
      if (type.isAssignableFrom(other) && isNameable(other)) {
        return false;
      }
    }
    return !isNameable(type) && type.isNestmateOf(host);
  }

  private static boolean isNameable(Class<?> type) {
    return !Modifier.isPrivate(type.getModifiers())
        && !type.isAnonymousClass()
        && !type.isLocalClass();
  }
}
