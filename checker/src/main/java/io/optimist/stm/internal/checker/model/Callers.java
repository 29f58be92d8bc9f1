package io.optimist.stm.internal.checker.model;

import static java.util.Objects.requireNonNull;

import io.optimist.stm.internal.checker.flow.Context;
import io.optimist.stm.internal.checker.flow.Mode;
import io.optimist.stm.internal.checker.flow.Solver;
import io.optimist.stm.internal.checker.flow.Step;
import io.optimist.stm.internal.checker.heap.HeapObject;
import io.optimist.stm.internal.checker.heap.Ownership;
import io.optimist.stm.internal.checker.heap.Ref;
import io.optimist.stm.internal.checker.heap.Refs;
import io.optimist.stm.internal.checker.jdk.JdkTypes;
import io.optimist.stm.internal.checker.program.ClassInfo;
import io.optimist.stm.internal.checker.program.MethodInfo;
import io.optimist.stm.internal.checker.program.Program;
import io.optimist.stm.internal.checker.program.Roles;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Plays the unknown code that calls into the program. Each caller is a root of the call graph. */
final class Callers {
  private final Program program;
  private final Roles roles;
  private final Usage usage;
  private final Instances instances;
  private final Dispatch dispatch;
  private final Solver solver;
  private final Set<Object> added = new HashSet<>();

  Callers(Program program, Roles roles, Usage usage, Instances instances, Solver solver) {
    this.program = program;
    this.roles = roles;
    this.usage = usage;
    this.instances = instances;
    this.solver = solver;
    dispatch = new Dispatch(program, roles, instances);
  }

  /** Calls the method on every object that has it. */
  void call(MethodInfo method) {
    if (!added.add(method)) {
      return;
    }
    boolean alone = method.isMain() || method.name().equals("<clinit>");
    boolean inside =
        method.isAtomic() ? method.is(Opcodes.ACC_PRIVATE) : Roles.needsTransaction(method);
    solver.addRoot(
        method,
        inside ? Mode.TRANSACTION : alone ? Mode.MAIN : Mode.OUTSIDE,
        step -> {
          if (method.is(Opcodes.ACC_STATIC)) {
            use(step, enter(step, method, null));
            return;
          }
          Refs receivers = instances.all(step, method.owner().name());
          use(
              step,
              step.oneOf(
                  receivers.filter(
                      ref -> program.resolve(ref.object().type(), method.signature()) == method),
                  ref -> enter(step, method, ref)));
        });
  }

  /** Makes an object with the constructor. */
  void construct(MethodInfo constructor, Mode mode) {
    if (added.add(constructor)) {
      solver.addRoot(
          constructor,
          mode,
          step -> enter(step, constructor, instances.create(step, constructor.owner().name())));
    }
  }

  /** Makes objects of a class that the program does not make, if only to have some. */
  void instantiate(ClassInfo type) {
    type.methods().stream()
        .filter(MethodInfo::isConstructor)
        .forEach(constructor -> construct(constructor, Mode.EXEMPT));
    if (type.is(Opcodes.ACC_INTERFACE) && added.add(type)) {
      type.methods().stream()
          .filter(MethodInfo::hasCode)
          .limit(1)
          .forEach(
              any -> solver.addRoot(any, Mode.EXEMPT, step -> instances.create(step, type.name())));
    }
  }

  /** Runs a lambda that the program keeps and never runs. */
  void run(HeapObject lambda) {
    if (added.add(lambda)) {
      solver.addRoot(
          requireNonNull(lambda.lambda()).body(),
          Mode.OUTSIDE,
          step -> use(step, Refs.of(new Ref(lambda, Ownership.SHARED))));
    }
  }

  private Refs enter(Step step, MethodInfo method, @Nullable Ref receiver) {
    List<Refs> arguments =
        new ArrayList<>(receiver == null ? List.of() : List.of(Refs.of(receiver)));
    // Where the program has calls of its own, those tell whether a plain argument is shared.
    boolean told = !method.isAtomic() && !method.isConstructor() && usage.isCalled(method);
    for (int at = arguments.size(); at < method.parameters().size(); at++) {
      Refs any = instances.foreign(step, List.of(method, at), method.parameters().get(at));
      arguments.add(any.map(ref -> ref.with(ownershipOfArgument(ref, told))));
    }
    Context context = step.mode().isInTransaction() ? step.context() : step.context().atBoundary();
    return step.detach(method, context, receiver, arguments);
  }

  private Ownership ownershipOfArgument(Ref ref, boolean told) {
    if (ref.ownership().isUnpublished()) {
      return Ownership.OWN;
    }
    return told && !roles.guardsItself(ref.object().type())
        ? Ownership.HANDED_OVER
        : Ownership.SHARED;
  }

  /** Runs the code that a result carries: a lambda's, or that of a class with no public name. */
  private void use(Step step, Refs result) {
    if (step.mode().isInTransaction()) {
      return;
    }
    Refs anything = instances.foreign(step, "input", Type.getObjectType(JdkTypes.OBJECT));
    dispatch.callBack(
        step,
        result.filter(ref -> ref.object().lambda() != null),
        anything,
        Dispatch.Manner.DETACHED);
    for (Ref ref : result) {
      ClassInfo type =
          roles.isFollowed(ref.object().type()) ? program.find(ref.object().type()) : null;
      if (type != null && type.isConcealed() && ref.object().lambda() == null) {
        type.methods().stream()
            .filter(
                method ->
                    method.hasCode()
                        && !method.is(Opcodes.ACC_SYNTHETIC)
                        && !program.overridden(method).isEmpty())
            .forEach(method -> enter(step, method, ref));
      }
    }
  }
}
