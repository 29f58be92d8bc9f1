package io.optimist.stm.internal.checker.program;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** A method as it is declared. */
public final class MethodInfo {
  private final ClassInfo owner;
  private final MethodNode node;
  private final boolean untracked;
  private final boolean atomic;
  private final List<Type> parameters = new ArrayList<>();
  private @Nullable List<Instruction> body;

  MethodInfo(ClassInfo owner, MethodNode node, Markers markers) {
    this.owner = owner;
    this.node = node;
    untracked = markers.isUntracked(owner.node, node.name, node.visibleAnnotations);
    atomic = !untracked && !is(Opcodes.ACC_BRIDGE) && markers.isAtomic(owner.node, node);
    if (!is(Opcodes.ACC_STATIC)) {
      parameters.add(Type.getObjectType(owner.name()));
    }
    parameters.addAll(List.of(Type.getArgumentTypes(node.desc)));
  }

  public ClassInfo owner() {
    return owner;
  }

  public String name() {
    return node.name;
  }

  public String descriptor() {
    return node.desc;
  }

  public String signature() {
    return node.name + node.desc;
  }

  /** Returns the types of the receiver, if there is one, and the parameters. */
  public List<Type> parameters() {
    return parameters;
  }

  public boolean is(int flags) {
    return (node.access & flags) != 0;
  }

  public boolean isAtomic() {
    return atomic;
  }

  public boolean isIrrevocable() {
    return atomic && Markers.isIrrevocable(node);
  }

  public boolean isUntracked() {
    return untracked;
  }

  public boolean isConstructor() {
    return node.name.equals("<init>");
  }

  /** Returns whether a program or a test starts here, with no other thread running. */
  public boolean isMain() {
    return (node.name.equals("main")
            && (node.desc.startsWith("([Ljava/lang/String;)") || node.desc.equals("()V")))
        || Markers.isTest(node);
  }

  /** Returns whether the compiler wrote the method, so that no line of the source is its own. */
  public boolean isGenerated() {
    return is(Opcodes.ACC_BRIDGE) || (is(Opcodes.ACC_SYNTHETIC) && node.name.startsWith("access$"));
  }

  public boolean hasCode() {
    return node.instructions.size() > 0;
  }

  public Stream<AbstractInsnNode> code() {
    return Arrays.stream(node.instructions.toArray());
  }

  public Stream<MethodInsnNode> calls() {
    return code().filter(MethodInsnNode.class::isInstance).map(MethodInsnNode.class::cast);
  }

  /** Returns the line of the first statement, or 0. */
  public int firstLine() {
    return code()
        .filter(LineNumberNode.class::isInstance)
        .mapToInt(each -> ((LineNumberNode) each).line)
        .findFirst()
        .orElse(0);
  }

  public List<Instruction> body() {
    if (body == null) {
      body = BodyReader.read(this, node);
    }
    return body;
  }

  public Set<String> suppressed() {
    return Markers.suppressed(node.invisibleAnnotations);
  }

  /** Returns the method in whose text this lambda stands, or null if it is no lambda. */
  public @Nullable MethodInfo enclosing() {
    if (!is(Opcodes.ACC_SYNTHETIC)) {
      return null;
    }
    return owner.methods().stream()
        .filter(
            method -> !method.is(Opcodes.ACC_SYNTHETIC) && method.encloses(this, new HashSet<>()))
        .findFirst()
        .orElse(null);
  }

  private boolean encloses(MethodInfo lambda, Set<MethodInfo> seen) {
    return seen.add(this)
        && lambdas().anyMatch(inner -> inner == lambda || inner.encloses(lambda, seen));
  }

  private Stream<MethodInfo> lambdas() {
    return code().flatMap(each -> Stream.ofNullable(lambdaMadeBy(each)));
  }

  /** Returns the body of the lambda that an instruction of this method makes, if it makes one. */
  public @Nullable MethodInfo lambdaMadeBy(AbstractInsnNode instruction) {
    Handle target = MethodReferences.targetOf(instruction);
    return target == null ? null : owner.method(target.getName() + target.getDesc());
  }

  @Override
  public String toString() {
    MethodInfo enclosing = enclosing();
    if (enclosing != null) {
      return "a lambda in " + enclosing;
    }
    return isConstructor() ? "new " + owner + "()" : owner + "." + node.name + "()";
  }
}
