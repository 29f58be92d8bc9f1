package io.optimist.stm.internal.checker.program;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.MethodInsnNode;

/** What part each class plays in the program's use of transactions. */
public final class Roles {
  public static final String STM = "io/optimist/stm/Stm";

  /** The API and the runtime, which are known without being read. */
  private static final Pattern PRODUCT =
      Pattern.compile("io/optimist/stm/([^/]*|internal/runtime/.*)");

  private final Program program;
  private final Set<String> namespaces = new HashSet<>();
  private final Map<String, Boolean> followed = new HashMap<>();
  private final Map<String, Boolean> guarded = new HashMap<>();

  public Roles(Program program) {
    this.program = program;
    program.inputs().forEach(type -> namespaces.add(namespaceOf(type.name())));
  }

  /**
   * Returns whether the analysis reads the class's code. Of the class path it reads what shares a
   * namespace with the inputs or has transactions. Other libraries may synchronize themselves.
   */
  public boolean isFollowed(String name) {
    return followed.computeIfAbsent(name, this::decideToFollow);
  }

  private boolean decideToFollow(String name) {
    ClassInfo type = PRODUCT.matcher(name).matches() ? null : program.find(name);
    return type != null
        && type.origin() != ClassInfo.Origin.JDK
        && (namespaces.contains(namespaceOf(name))
            || program.nest(type).stream().anyMatch(each -> guardsItself(each.name())));
  }

  /** Returns whether the class has transactions of its own, so that callers need none. */
  public boolean guardsItself(String name) {
    return guarded.computeIfAbsent(
        name,
        unused ->
            program
                .ancestry(name)
                .filter(type -> type.origin() != ClassInfo.Origin.JDK)
                .flatMap(type -> type.methods().stream())
                .anyMatch(
                    method ->
                        startsTransaction(method)
                            && !method.is(Opcodes.ACC_SYNTHETIC)
                            && !method.isMain()));
  }

  /** Returns whether any caller may be expected to call the method outside a transaction. */
  public boolean isOffered(MethodInfo method) {
    return method.is(Opcodes.ACC_PUBLIC)
        && !method.is(Opcodes.ACC_SYNTHETIC)
        && !method.isConstructor()
        && guardsItself(method.owner().name())
        && (method.isAtomic() || !needsTransaction(method));
  }

  /** Returns whether whoever holds such an object can use its state without a transaction. */
  public boolean isOpenToTouch(String name) {
    return !isFollowed(name)
        || (!guardsItself(name)
            && program
                .ancestry(name)
                .filter(type -> isFollowed(type.name()))
                .anyMatch(Roles::hasOpenMember));
  }

  private static boolean hasOpenMember(ClassInfo type) {
    int closed = Opcodes.ACC_PRIVATE | Opcodes.ACC_STATIC | Opcodes.ACC_SYNTHETIC;
    return type.fields().stream().anyMatch(field -> !field.is(closed))
        || type.methods().stream()
            .anyMatch(method -> !method.is(closed) && !method.isConstructor());
  }

  /** Returns the atomic method that this one overrides without being atomic, if there is one. */
  public Optional<MethodInfo> droppedAtomic(MethodInfo method) {
    return method.isAtomic()
            || method.isUntracked()
            || !method.hasCode()
            || method.is(Opcodes.ACC_SYNTHETIC)
        ? Optional.empty()
        : program.overridden(method).stream().filter(MethodInfo::isAtomic).findFirst();
  }

  /** Returns whether the inputs have a transaction, or use a class that has. */
  public boolean usesTransactions() {
    return program.inputs().stream()
        .anyMatch(
            type ->
                guardsItself(type.name())
                    || type.methods().stream()
                        .anyMatch(
                            method ->
                                startsTransaction(method)
                                    || method.calls().anyMatch(call -> guardsItself(call.owner))));
  }

  /** Returns whether the method fails outside a transaction, and starts none itself. */
  public static boolean needsTransaction(MethodInfo method) {
    return !startsTransaction(method)
        && method
            .calls()
            .anyMatch(call -> call.owner.equals(STM) && call.name.matches("(retry|after|orElse).*"))
        && method.calls().noneMatch(call -> call.name.equals("inTransaction"));
  }

  private static boolean startsTransaction(MethodInfo method) {
    return method.isAtomic()
        || method.calls().anyMatch(call -> runsBlocks(call) && !call.name.startsWith("orElse"));
  }

  /** Returns whether the call runs the functions that it is given in a transaction. */
  public static boolean runsBlocks(MethodInsnNode call) {
    return call.owner.equals(STM)
        && !call.desc.startsWith("()")
        && !call.name.matches("(retry|after|require).*");
  }

  private static String namespaceOf(String name) {
    String[] parts = name.split("/", -1);
    boolean domain = parts.length > 2 && parts[0].length() <= 3;
    return parts.length == 1 ? "" : domain ? parts[0] + "/" + parts[1] : parts[0];
  }
}
