package io.optimist.stm.internal.checker.model;

import io.optimist.stm.internal.checker.flow.Context;
import io.optimist.stm.internal.checker.flow.Mode;
import io.optimist.stm.internal.checker.flow.Step;
import io.optimist.stm.internal.checker.heap.HeapObject;
import io.optimist.stm.internal.checker.heap.Part;
import io.optimist.stm.internal.checker.heap.Ref;
import io.optimist.stm.internal.checker.heap.Refs;
import io.optimist.stm.internal.checker.heap.View;
import io.optimist.stm.internal.checker.jdk.JdkTypes;
import io.optimist.stm.internal.checker.jdk.Names;
import io.optimist.stm.internal.checker.program.MethodInfo;
import io.optimist.stm.internal.checker.program.Program;
import io.optimist.stm.internal.checker.program.Roles;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.MethodInsnNode;

/** Finds and calls the program's own code behind a call or a function object. */
final class Dispatch {
  /** How a function that has been passed on comes to run. */
  enum Manner {
    /** Here and now, any number of times. */
    CALLBACK,
    /** Once, as a transaction or a part of the running one. */
    BLOCK,
    /** Later or on another thread, and so outside transactions. */
    DETACHED
  }

  private static final Names FUNCTION_METHODS =
      new Names("run call compute get getAs* apply* accept test compare");

  private final Program program;
  private final Roles roles;
  private final Instances instances;
  private final Map<String, List<MethodInfo>> functionMethods = new HashMap<>();
  private final Map<MethodInfo, Boolean> offered = new HashMap<>();

  Dispatch(Program program, Roles roles, Instances instances) {
    this.program = program;
    this.roles = roles;
    this.instances = instances;
  }

  /** Returns the method that runs on an object of the type, if its code is analysed. */
  @Nullable MethodInfo target(String type, String signature) {
    MethodInfo method = roles.isFollowed(type) ? program.resolve(type, signature) : null;
    return method != null && method.hasCode() && roles.isFollowed(method.owner().name())
        ? method
        : null;
  }

  /** Returns the result, or null if the code that runs on this receiver is not analysed. */
  @Nullable Refs callVirtual(Step step, MethodInsnNode call, Ref receiver, List<Refs> arguments) {
    String signature = call.name + call.desc;
    HeapObject.Lambda lambda = receiver.object().lambda();
    MethodInfo named = target(call.owner, signature);
    boolean bound =
        call.getOpcode() == Opcodes.INVOKESPECIAL
            || (named != null && named.is(Opcodes.ACC_PRIVATE));
    MethodInfo target =
        bound
            ? named
            : receiver.view() == View.SELF ? target(receiver.object().type(), signature) : null;
    if (target != null) {
      return call(step, target, receiver, join(List.of(Refs.of(receiver)), arguments));
    } else if (lambda != null && lambda.methodName().equals(call.name)) {
      return call(step, lambda.body(), receiver, join(captures(step, receiver, lambda), arguments));
    } else if (!bound && lambda == null && roles.isFollowed(receiver.object().type())) {
      callOverrides(step, receiver, program.resolve(receiver.object().type(), signature));
    }
    return null;
  }

  /** Calls the receiver's own versions of the abstract methods that an inherited one builds on. */
  private void callOverrides(Step step, Ref receiver, @Nullable MethodInfo inherited) {
    if (inherited == null || !inherited.owner().is(Opcodes.ACC_ABSTRACT)) {
      return;
    }
    inherited
        .calls()
        .filter(
            call ->
                call.owner.equals(inherited.owner().name())
                    && call.getOpcode() != Opcodes.INVOKESTATIC)
        .flatMap(call -> Stream.ofNullable(target(receiver.object().type(), call.name + call.desc)))
        .distinct()
        .toList()
        .forEach(override -> call(step, override, receiver, List.of(Refs.of(receiver))));
  }

  Refs call(Step step, MethodInfo method, @Nullable Ref receiver, List<Refs> arguments) {
    if (method.is(Opcodes.ACC_SYNCHRONIZED) && !method.isAtomic() && !method.isUntracked()) {
      Hazards.synchronize(
          step,
          receiver == null ? new Refs() : Refs.of(receiver),
          "writes in the synchronized method " + method);
    }
    boolean boundary =
        !step.mode().isInTransaction() && offered.computeIfAbsent(method, roles::isOffered);
    Context context = boundary ? step.context().atBoundary() : step.context();
    return step.call(method, context, receiver, cast(step, method, arguments), false);
  }

  /** Calls functions, each of whose parameters may be any of the inputs that has its type. */
  Refs callBack(Step step, Refs functions, Refs inputs, Manner manner) {
    Refs all = functions;
    for (int depth = 0; depth < 3; depth++) { // Such as the key of a reversed comparator.
      all =
          all.plus(
              step.memory().load(all.filter(ref -> ref.object().lambda() == null), Part.FUNCTIONS));
    }
    return step.oneOf(
        all,
        function -> {
          HeapObject.Lambda lambda = function.object().lambda();
          if (lambda != null) {
            return run(
                step, lambda.body(), function, captures(step, function, lambda), inputs, manner);
          }
          Refs results = new Refs();
          for (MethodInfo method :
              functionMethods.computeIfAbsent(
                  function.object().type(), this::findFunctionMethods)) {
            results.addAll(run(step, method, function, List.of(Refs.of(function)), inputs, manner));
          }
          return results;
        });
  }

  private Refs run(
      Step step, MethodInfo method, Ref function, List<Refs> bound, Refs inputs, Manner manner) {
    List<Refs> free =
        Collections.nCopies(Math.max(0, method.parameters().size() - bound.size()), inputs);
    List<Refs> arguments = cast(step, method, join(bound, free));
    return switch (manner) {
      case CALLBACK -> step.call(method, step.context(), function, arguments, true);
      case BLOCK ->
          step.call(method, step.context().beginTransaction(), function, arguments, false);
      case DETACHED -> step.detach(method, Context.of(Mode.OUTSIDE), function, arguments);
    };
  }

  private List<MethodInfo> findFunctionMethods(String type) {
    return program
        .ancestry(type)
        .filter(parent -> !roles.isFollowed(parent.name()) && isFunction(parent.name()))
        .flatMap(parent -> parent.methods().stream())
        .filter(method -> FUNCTION_METHODS.contains(method.name()))
        .flatMap(method -> Stream.ofNullable(target(type, method.signature())))
        .distinct()
        .toList();
  }

  private static boolean isFunction(String type) {
    return JdkTypes.isFunction(type)
        || type.startsWith("io/optimist/stm/")
        || type.startsWith("java/util/concurrent/Recursive");
  }

  private static List<Refs> captures(Step step, Ref function, HeapObject.Lambda lambda) {
    List<Refs> captures = new ArrayList<>();
    for (int at = 0; at < lambda.captures(); at++) {
      captures.add(step.memory().load(Refs.of(function), at));
    }
    return captures;
  }

  private List<Refs> cast(Step step, MethodInfo method, List<Refs> arguments) {
    List<Refs> cast = new ArrayList<>();
    for (int at = 0; at < Math.min(arguments.size(), method.parameters().size()); at++) {
      cast.add(instances.cast(step, arguments.get(at), method.parameters().get(at)));
    }
    return cast;
  }

  private static List<Refs> join(List<Refs> first, List<Refs> rest) {
    List<Refs> all = new ArrayList<>(first);
    all.addAll(rest);
    return all;
  }
}
