package io.optimist.stm.internal.checker.program;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.MethodInsnNode;

/** What part each class plays in the program's use of transactions. */
public final class Roles {
  public static final String STM = "io/optimist/stm/Stm";

  /** The API and the runtime, which are known without being read. */
  private static final Pattern PRODUCT =
      Pattern.compile("io/optimist/stm/([^/]*|internal/runtime/.*)");

  private final Program program;
  private final boolean hasTransactions;
  private final Set<String> handles;
  private final Set<String> namespaces = new HashSet<>();
  private final Map<String, Boolean> followed = new HashMap<>();
  private final Map<String, Boolean> guarded = new HashMap<>();

  public Roles(Program program) {
    this.program = program;
    List<ClassInfo> users = program.inputs().stream().filter(this::usesTransactions).toList();
    hasTransactions = !users.isEmpty();
    handles = Handles.of(users);
    Stream.concat(users.stream(), program.inputs().stream().filter(type -> !type.isFromJar()))
        .forEach(type -> namespaces.add(namespaceOf(type.name())));
  }

  /** Returns whether the inputs have a transaction, or use a class that has. */
  public boolean hasTransactions() {
    return hasTransactions;
  }

  /** Returns the inputs but for the libraries that a jar bundles. */
  public List<ClassInfo> application() {
    return program.inputs().stream().filter(type -> isFollowed(type.name())).toList();
  }

  /**
   * Returns whether the analysis reads the class's code. It does if the class has transactions, or
   * shares a namespace with an input that uses some or is in a folder. The rest are libraries,
   * which may synchronize themselves.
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
        && (method.isAtomic() || !(needsTransaction(method) || isStepOfTemplate(method)));
  }

  /** Returns whether the method fills in an abstract one that an atomic method beside it calls. */
  private boolean isStepOfTemplate(MethodInfo method) {
    return program.overridden(method).stream()
        .filter(step -> !step.hasCode())
        .anyMatch(
            step ->
                step.owner().methods().stream()
                    .filter(MethodInfo::isAtomic)
                    .flatMap(MethodInfo::calls)
                    .anyMatch(call -> step.signature().equals(call.name + call.desc)));
  }

  /** Returns whether whoever holds such an object can use its state without a transaction. */
  public boolean isOpenToTouch(String name) {
    return !isFollowed(name)
        || (!guardsItself(name)
            && !handles.contains(name)
            && program
                .ancestry(name)
                .anyMatch(
                    type ->
                        isFollowed(type.name())
                            ? hasOpenMember(type)
                            : type.name().startsWith("java/util/")));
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

  private boolean usesTransactions(ClassInfo type) {
    return guardsItself(type.name())
        || type.methods().stream()
            .anyMatch(
                method ->
                    startsTransaction(method)
                        || method.calls().anyMatch(call -> guardsItself(call.owner)));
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
