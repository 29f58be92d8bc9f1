package io.optimist.stm.internal.checker.program;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;

/** The classes under check, and on demand those of the class path and the JDK. */
public final class Program implements AutoCloseable {
  private final Markers markers;
  private final List<ClassSource> classPath = new ArrayList<>();
  private final List<ClassInfo> inputs = new ArrayList<>();
  private final Map<String, Optional<ClassInfo>> classes = new HashMap<>();
  private final Map<String, Set<String>> supertypes = new HashMap<>();
  private final Map<String, Map<String, Optional<MethodInfo>>> resolved = new HashMap<>();

  public Program(Markers markers) {
    this.markers = markers;
  }

  /** Adds classes to check. Of two with one name the first counts, as on a class path. */
  public void addInput(Path path) {
    try (ClassSource source = new ClassSource(path)) {
      source.forEach(
          file -> {
            ClassInfo type = new ClassInfo(file, ClassInfo.Origin.INPUT, markers);
            if (classes.putIfAbsent(type.name(), Optional.of(type)) == null) {
              inputs.add(type);
            }
          });
    }
  }

  public void addDependency(Path path) {
    classPath.add(new ClassSource(path));
  }

  /** Fails if a class that has been read is malformed. This is stricter than the JVM, and slow. */
  public void verify() {
    classes.values().stream()
        .flatMap(Optional::stream)
        .filter(type -> type.origin() != ClassInfo.Origin.JDK)
        .forEach(ClassInfo::verify);
  }

  public List<ClassInfo> inputs() {
    return inputs;
  }

  public @Nullable ClassInfo find(String name) {
    return classes.computeIfAbsent(name, this::load).orElse(null);
  }

  private Optional<ClassInfo> load(String name) {
    ClassFile ofJdk = ClassFile.ofJdk(name);
    if (ofJdk != null) {
      return Optional.of(new ClassInfo(ofJdk, ClassInfo.Origin.JDK, markers));
    }
    return classPath.stream()
        .flatMap(source -> Stream.ofNullable(source.find(name)))
        .findFirst()
        .map(file -> new ClassInfo(file, ClassInfo.Origin.CLASS_PATH, markers));
  }

  /** Returns the type, then its superclasses, and then its interfaces, as far as they are known. */
  public Set<String> supertypes(String name) {
    Set<String> known = supertypes.get(name);
    if (known != null) {
      return known;
    }
    Set<String> all = new LinkedHashSet<>(List.of(name));
    supertypes.put(name, all);
    ClassInfo type = find(name);
    if (type != null) {
      Stream.concat(Stream.ofNullable(type.node.superName), type.node.interfaces.stream())
          .forEach(parent -> all.addAll(List.copyOf(supertypes(parent))));
    }
    return all;
  }

  public Stream<ClassInfo> ancestry(String name) {
    return supertypes(name).stream().flatMap(each -> Stream.ofNullable(find(each)));
  }

  public boolean isSubtype(String name, String parent) {
    return supertypes(name).contains(parent);
  }

  /** Returns the method that a call runs on an object of exactly this type. */
  public @Nullable MethodInfo resolve(String type, String signature) {
    return resolved
        .computeIfAbsent(type, unused -> new HashMap<>())
        .computeIfAbsent(signature, unused -> select(type, signature))
        .orElse(null);
  }

  private Optional<MethodInfo> select(String type, String signature) {
    return ancestry(type)
        .flatMap(each -> Stream.ofNullable(each.method(signature)))
        .reduce((first, later) -> isDefaultOver(later, first) ? later : first);
  }

  private boolean isDefaultOver(MethodInfo method, MethodInfo other) {
    return other.owner().is(Opcodes.ACC_INTERFACE)
        && method.hasCode()
        && (!other.hasCode() || isSubtype(method.owner().name(), other.owner().name()));
  }

  public @Nullable FieldInfo resolve(FieldInsnNode access) {
    for (String name : supertypes(access.owner)) {
      ClassInfo type = find(name);
      FieldInfo field = type == null ? null : type.field(access.name);
      if (field != null) {
        return field;
      }
    }
    return null;
  }

  /** Returns the methods that this one overrides, also through a bridge, the nearest first. */
  public List<MethodInfo> overridden(MethodInfo method) {
    int fixed = Opcodes.ACC_STATIC | Opcodes.ACC_PRIVATE;
    if (method.is(fixed) || method.isConstructor()) {
      return List.of();
    }
    List<String> signatures =
        method.owner().methods().stream()
            .filter(each -> each == method || bridges(each, method))
            .map(MethodInfo::signature)
            .toList();
    return ancestry(method.owner().name())
        .skip(1)
        .flatMap(
            parent -> signatures.stream().flatMap(each -> Stream.ofNullable(parent.method(each))))
        .filter(each -> !each.is(fixed))
        .filter(
            each ->
                each.is(Opcodes.ACC_PUBLIC | Opcodes.ACC_PROTECTED)
                    || packageOf(each).equals(packageOf(method)))
        .toList();
  }

  private static boolean bridges(MethodInfo bridge, MethodInfo method) {
    return bridge.is(Opcodes.ACC_BRIDGE)
        && bridge.name().equals(method.name())
        && bridge.calls().anyMatch(call -> call.desc.equals(method.descriptor()));
  }

  private static String packageOf(MethodInfo method) {
    String name = method.owner().name();
    return name.substring(0, name.lastIndexOf('/') + 1);
  }

  /** Returns the class and those around it, from the inside. */
  public Set<ClassInfo> nest(ClassInfo type) {
    Set<ClassInfo> nest = new LinkedHashSet<>();
    for (ClassInfo each = type; each != null && nest.add(each); ) {
      String outer = each.outerName();
      each = outer == null ? null : find(outer);
    }
    return nest;
  }

  /** Returns the rules that annotations turn off for the text of a method. */
  public Set<String> suppressedIn(MethodInfo method) {
    Set<String> rules = new HashSet<>(method.suppressed());
    Stream.ofNullable(method.enclosing()).forEach(outer -> rules.addAll(outer.suppressed()));
    for (ClassInfo type : nest(method.owner())) {
      ClassNode node = type.node;
      rules.addAll(Markers.suppressed(node.invisibleAnnotations));
      MethodInfo outer =
          node.outerMethod == null
              ? null
              : resolve(node.outerClass, node.outerMethod + node.outerMethodDesc);
      rules.addAll(outer == null ? Set.of() : outer.suppressed());
    }
    return rules;
  }

  @Override
  public void close() {
    classPath.forEach(ClassSource::close);
  }
}
