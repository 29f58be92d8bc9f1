package io.optimist.stm.internal.lab.simulate.probe;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldNode;

/** The classes to probe, and a number for each of their fields that can change. */
final class RuntimeClasses {
  private final Map<String, ClassNode> classes = new TreeMap<>();
  private final Map<FieldName, Integer> numbers = new LinkedHashMap<>();

  /** A field that needs a probe. */
  record Probed(int number, boolean isVolatile) {}

  void add(byte[] classFile) {
    ClassNode type = new ClassNode();
    new ClassReader(classFile).accept(type, 0);
    classes.put(type.name, type);
  }

  Collection<ClassNode> all() {
    return classes.values();
  }

  /** Returns the fields that {@link #find} has numbered, in that order. */
  List<FieldName> numbered() {
    return List.copyOf(numbers.keySet());
  }

  /** Returns the class itself, or its nearest superclass, that is none of these. */
  String outsideAncestor(String name) {
    ClassNode type = classes.get(name);
    return type == null ? name : outsideAncestor(type.superName);
  }

  /** Returns null for a field that is final, or belongs to none of these classes. */
  @Nullable Probed find(String owner, String name) {
    ClassNode type = classes.get(owner);
    if (type == null) {
      return null;
    }
    for (FieldNode field : type.fields) {
      if (field.name.equals(name)) {
        return (field.access & Opcodes.ACC_FINAL) == 0 ? number(owner, field) : null;
      }
    }
    return find(type.superName, name);
  }

  private Probed number(String owner, FieldNode field) {
    FieldName name =
        new FieldName(
            owner.replace('/', '.'), field.name, (field.access & Opcodes.ACC_STATIC) != 0);
    return new Probed(
        numbers.computeIfAbsent(name, unused -> numbers.size()),
        (field.access & Opcodes.ACC_VOLATILE) != 0);
  }
}
