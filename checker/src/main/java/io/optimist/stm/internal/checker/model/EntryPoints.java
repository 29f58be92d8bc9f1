package io.optimist.stm.internal.checker.model;

import static java.util.Objects.requireNonNull;

import io.optimist.stm.internal.checker.flow.Activation;
import io.optimist.stm.internal.checker.flow.Mode;
import io.optimist.stm.internal.checker.flow.Solver;
import io.optimist.stm.internal.checker.jdk.Names;
import io.optimist.stm.internal.checker.program.ClassInfo;
import io.optimist.stm.internal.checker.program.MethodInfo;
import io.optimist.stm.internal.checker.program.Program;
import io.optimist.stm.internal.checker.program.Roles;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.objectweb.asm.Opcodes;

/**
 * Decides where the program is entered. The surest entries come first, since what they reach need
 * not be guessed at.
 */
final class EntryPoints {
  /** Collections call these, in whatever transaction they are used. */
  private static final Names IDENTITY =
      new Names("equals hashCode compareTo compare clone finalize");

  private final Program program;
  private final Roles roles;
  private final Usage usage;
  private final Instances instances;
  private final Solver solver;
  private final Callers callers;
  private final List<MethodInfo> methods;
  private final Set<MethodInfo> reached = new HashSet<>();
  private final Set<ClassInfo> usedInTransactions = new HashSet<>();
  private Set<Activation> activations = Set.of();

  EntryPoints(Program program, Roles roles, Usage usage, Instances instances, Solver solver) {
    this.program = program;
    this.roles = roles;
    this.usage = usage;
    this.instances = instances;
    this.solver = solver;
    callers = new Callers(program, roles, usage, instances, solver);
    methods =
        roles.application().stream()
            .flatMap(type -> program.ancestry(type.name()))
            .distinct()
            .filter(type -> roles.isFollowed(type.name()))
            .flatMap(type -> type.methods().stream())
            .filter(method -> method.hasCode() && !method.is(Opcodes.ACC_SYNTHETIC))
            .filter(
                method -> method.isAtomic() || method.owner().origin() == ClassInfo.Origin.INPUT)
            .toList();
  }

  Set<Activation> explore() {
    for (MethodInfo method : methods) {
      if (method.isConstructor()) {
        ClassInfo type = method.owner();
        if (isVisible(method)
            && !type.is(Opcodes.ACC_ABSTRACT)
            && !(usage.isInstantiated(type) && usage.isCalled(method))) {
          callers.construct(method, Mode.OUTSIDE);
        }
      } else if (isSureEntry(method)) {
        callers.call(method);
      }
    }
    solve();
    Set<String> parameters = new HashSet<>();
    methods.stream()
        .filter(MethodInfo::isAtomic)
        .forEach(
            method -> method.parameters().forEach(type -> parameters.add(type.getInternalName())));
    methods.stream()
        .filter(
            method ->
                isUncalled(method)
                    && !isCallback(method)
                    && !isSequential(method.owner(), parameters))
        .forEach(callers::call);
    solve();
    instances.fillEmptyContainers();
    for (int roots = -1; roots < solver.roots().size(); ) {
      solve();
      roots = solver.roots().size();
      methods.stream()
          .filter(method -> !reached.contains(method) && isLateEntry(method, parameters))
          .forEach(callers::call);
      instances.keptLambdas.stream()
          .filter(lambda -> !reached.contains(requireNonNull(lambda.lambda()).body()))
          .forEach(callers::run);
    }
    return activations;
  }

  private boolean isSureEntry(MethodInfo method) {
    return method.isMain()
        || method.name().equals("<clinit>")
        || roles.isOffered(method)
        || roles.droppedAtomic(method).isPresent()
        || (method.isAtomic() && !usage.isCalled(method))
        || (isUncalled(method)
            && (method.is(Opcodes.ACC_STATIC) || roles.guardsItself(method.owner().name())));
  }

  private boolean isLateEntry(MethodInfo method, Set<String> parameters) {
    ClassInfo type = method.owner();
    if (method.isAtomic()) {
      return true;
    } else if (IDENTITY.contains(method.name()) || !isCallback(method) || usage.isCalled(method)) {
      return false;
    }
    return type.isConcealed()
        ? !usedInTransactions.contains(type) && !method.name().equals("toString")
        : !isSequential(type, parameters);
  }

  private boolean isVisible(MethodInfo method) {
    return !method.is(Opcodes.ACC_PRIVATE)
        && (!method.owner().isConcealed() || roles.guardsItself(method.owner().name()));
  }

  private boolean isUncalled(MethodInfo method) {
    return isVisible(method) && !method.isConstructor() && !usage.isCalled(method);
  }

  /** Returns whether code that is not analysed knows the method, and may call it. */
  private boolean isCallback(MethodInfo method) {
    return program.overridden(method).stream()
        .anyMatch(each -> !roles.isFollowed(each.owner().name()));
  }

  /**
   * Returns whether this is a general class that transactions use for their own ends. It is normal
   * for such a class to have methods that the program does not need.
   */
  private boolean isSequential(ClassInfo type, Set<String> parametersOfAtomicMethods) {
    return type.is(Opcodes.ACC_PUBLIC)
        && program.nest(type).size() == 1
        && usedInTransactions.contains(type)
        && !parametersOfAtomicMethods.contains(type.name());
  }

  /** Solves, and makes an object of each class that is needed and has none. */
  private void solve() {
    for (int roots = -1; roots < solver.roots().size(); ) {
      solver.solve();
      roots = solver.roots().size();
      List.copyOf(instances.wanted).stream()
          .filter(name -> !instances.hasAny(name))
          .forEach(name -> callers.instantiate(requireNonNull(program.find(name))));
    }
    activations = solver.reachable();
    for (Activation activation : activations) {
      MethodInfo method = activation.method();
      if (!activation.isRoot()) {
        reached.add(method);
        if (activation.context().mode().isTracked()
            && !method.isConstructor()
            && !method.is(Opcodes.ACC_STATIC)) {
          usedInTransactions.add(method.owner());
        }
      }
    }
  }
}
