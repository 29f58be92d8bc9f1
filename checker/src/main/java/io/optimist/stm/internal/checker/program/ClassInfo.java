package io.optimist.stm.internal.checker.program;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldNode;
import org.objectweb.asm.tree.InnerClassNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.util.CheckClassAdapter;

/** A class and its members. */
public final class ClassInfo {
  /** Where a class was found. */
  public enum Origin {
    INPUT,
    CLASS_PATH,
    JDK
  }

  final ClassNode node;
  final String source;
  private final Origin origin;
  private final Map<String, MethodInfo> methods = new LinkedHashMap<>();
  private final Map<String, FieldInfo> fields = new LinkedHashMap<>();

  ClassInfo(ClassFile file, Origin origin, Markers markers) {
    node = file.parse();
    source = file.source();
    this.origin = origin;
    try {
      if (origin != Origin.JDK) {
        MethodReferences.desugar(node);
      }
      for (MethodNode method : node.methods) {
        methods.put(method.name + method.desc, new MethodInfo(this, method, markers));
      }
      for (FieldNode field : node.fields) {
        boolean untracked = markers.isUntracked(node, field.name, field.visibleAnnotations);
        fields.put(field.name, new FieldInfo(this, field, untracked));
      }
    } catch (RuntimeException e) {
      throw new UnreadableException(source, "damaged class file");
    }
  }

  /** Fails if a name, a descriptor or an instruction is malformed. */
  void verify() {
    try {
      node.accept(new CheckClassAdapter(new ClassNode(), false));
    } catch (RuntimeException e) {
      throw new UnreadableException(source, "damaged class file");
    }
  }

  public String name() {
    return node.name;
  }

  boolean isFromJar() {
    return source.contains("!/");
  }

  public Origin origin() {
    return origin;
  }

  public boolean is(int flags) {
    return (node.access & flags) != 0;
  }

  public Collection<MethodInfo> methods() {
    return methods.values();
  }

  public Collection<FieldInfo> fields() {
    return fields.values();
  }

  public @Nullable MethodInfo method(String signature) {
    return methods.get(signature);
  }

  @Nullable FieldInfo field(String name) {
    return fields.get(name);
  }

  /** Returns whether only the code around the class can name it: it is private or local. */
  public boolean isConcealed() {
    InnerClassNode nesting = nesting();
    return nesting != null
        && (nesting.outerName == null || (nesting.access & Opcodes.ACC_PRIVATE) != 0);
  }

  @Nullable String outerName() {
    InnerClassNode nesting = nesting();
    return nesting != null && nesting.outerName != null ? nesting.outerName : node.outerClass;
  }

  private @Nullable InnerClassNode nesting() {
    return node.innerClasses.stream()
        .filter(inner -> node.name.equals(inner.name))
        .findAny()
        .orElse(null);
  }

  /** Returns the path of the source file below its root, which is a guess if none was recorded. */
  public String sourceFile() {
    int start = node.name.lastIndexOf('/') + 1;
    String guess = node.name.substring(start).replaceFirst("(?<=.)\\$.*", "") + ".java";
    return node.name.substring(0, start) + (node.sourceFile == null ? guess : node.sourceFile);
  }

  /** Returns a class's name as its source has it, or with the outer one if it is anonymous. */
  public static String simpleName(String internalName) {
    return internalName.replaceFirst(".*/", "").replaceFirst(".*\\$(?=\\D)", "");
  }

  @Override
  public String toString() {
    return simpleName(node.name);
  }
}
