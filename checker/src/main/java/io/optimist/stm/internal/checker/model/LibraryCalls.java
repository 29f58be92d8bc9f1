package io.optimist.stm.internal.checker.model;

import io.optimist.stm.internal.checker.flow.Memory;
import io.optimist.stm.internal.checker.flow.Step;
import io.optimist.stm.internal.checker.heap.HeapObject;
import io.optimist.stm.internal.checker.heap.Ownership;
import io.optimist.stm.internal.checker.heap.Part;
import io.optimist.stm.internal.checker.heap.Ref;
import io.optimist.stm.internal.checker.heap.Refs;
import io.optimist.stm.internal.checker.heap.View;
import io.optimist.stm.internal.checker.jdk.JdkMethods;
import io.optimist.stm.internal.checker.jdk.JdkTypes;
import io.optimist.stm.internal.checker.jdk.Threading;
import io.optimist.stm.internal.checker.program.ClassInfo;
import io.optimist.stm.internal.checker.program.MethodInfo;
import io.optimist.stm.internal.checker.program.Program;
import java.util.List;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.MethodInsnNode;

/** What a call of the JDK, or of a library that is not analysed, reads, writes and runs. */
final class LibraryCalls {
  private final Program program;
  private final Instances instances;
  private final Dispatch dispatch;
  private final Hazards hazards;
  private final LibraryResults results;

  LibraryCalls(Program program, Instances instances, Dispatch dispatch, Hazards hazards) {
    this.program = program;
    this.instances = instances;
    this.dispatch = dispatch;
    this.hazards = hazards;
    results = new LibraryResults(instances);
  }

  Refs call(Step step, MethodInsnNode node, Refs receivers, List<Refs> arguments) {
    LibraryCall call = LibraryCall.of(step, node, receivers, arguments);
    boolean irrevocable = hazards.judge(call);
    Refs result;
    if (Threading.starts(program, node)) {
      result = start(call);
    } else if (isOfJdk(node)) {
      access(call);
      Refs computed = callBack(call);
      result = results.of(call, computed);
      LibraryStores.apply(call, computed, instances);
    } else {
      result = callUnknown(call);
    }
    if (Threading.waits(program, node) && Threading.awaitsEnd(node)) {
      step.memory().await(receivers);
    } else if (node.owner.startsWith("java/util/concurrent/locks/")) {
      step.countLock(node.name.matches("lock.*|tryLock") ? 1 : node.name.equals("unlock") ? -1 : 0);
    }
    // What an effect makes leads out of the transaction, and so does a stream over such a thing.
    if (irrevocable || (call.constructs() && call.sources().any(this::isSharedStream))) {
      step.memory().publish(call.constructs() ? receivers : result);
    }
    return result;
  }

  private boolean isOfJdk(MethodInsnNode node) {
    MethodInfo method = program.resolve(node.owner, node.name + node.desc);
    return node.owner.startsWith("[")
        || JdkTypes.isLocalVariable(node.owner)
        || (method == null
            ? JdkTypes.isJdk(node.owner)
            : method.owner().origin() == ClassInfo.Origin.JDK);
  }

  private boolean isSharedStream(Ref ref) {
    return ref.ownership() != Ownership.NEW
        && program.isSubtype(ref.object().type(), "java/io/Closeable");
  }

  /** Reads objects as their {@code toString} does. */
  void print(Step step, Refs refs) {
    step.memory()
        .access(
            instances.plainState(refs, JdkTypes.OBJECT).filter(ref -> !isArray(ref)),
            Part.ELEMENTS,
            false);
    for (Ref ref : refs) {
      MethodInfo toString = dispatch.target(ref.object().type(), "toString()Ljava/lang/String;");
      if (toString != null) {
        dispatch.call(step, toString, ref, List.of(Refs.of(ref)));
      }
    }
  }

  private static boolean isArray(Ref ref) {
    return ref.object().type().startsWith("[") && ref.view() == View.SELF;
  }

  private void access(LibraryCall call) {
    MethodInsnNode node = call.node();
    if (JdkMethods.ignoresState(node)) {
      return;
    }
    Memory memory = call.step().memory();
    // Outside a transaction, the line that takes a view answers for the uses of that view.
    boolean answeredFor = call.step().isExposed() && call.follows(LibraryResults::makesView);
    for (Ref receiver : instances.plainState(call.receivers(), node.owner)) {
      if (!answeredFor || receiver.view() == View.SELF) {
        memory.access(
            Refs.of(receiver),
            Part.ELEMENTS,
            JdkMethods.changes(node, instances.libraryType(receiver, node.owner)));
      }
    }
    int changed = JdkMethods.changedArgument(node);
    if (changed >= 0) {
      memory.access(
          instances.plainState(call.arguments().get(changed), JdkTypes.OBJECT),
          Part.ELEMENTS,
          true);
    }
    boolean readsValues = node.name.matches("arraycopy|equals|deepEquals|hashCode");
    Refs read = readsValues ? call.sources().plus(call.values()) : call.sources();
    memory.access(instances.plainState(read, JdkTypes.OBJECT), Part.ELEMENTS, false);
    printArguments(call);
  }

  private void printArguments(LibraryCall call) {
    if (JdkMethods.prints(call.node())) {
      print(
          call.step(),
          call.values()
              .plus(instances.elements(call.step(), call.sources().filter(LibraryCalls::isArray))));
    }
  }

  /** Returns what the functions return. */
  private Refs callBack(LibraryCall call) {
    Step step = call.step();
    if (call.constructs() || LibraryResults.keepsFunctions(call)) {
      return new Refs();
    }
    boolean task = program.isSubtype(call.node().owner, "java/lang/Runnable");
    boolean usesKept = task ? call.node().name.equals("run") : !call.node().desc.matches("\\(\\).");
    Refs functions =
        usesKept
            ? call.functions().plus(step.memory().load(call.receivers(), Part.FUNCTIONS))
            : call.functions();
    if (functions.isEmpty()) {
      return functions;
    }
    Refs containers = call.receivers().plus(call.sources());
    Refs inputs = instances.elements(step, containers).plus(call.values());
    if (call.node().owner.endsWith("Map")) {
      inputs.addAll(instances.elements(step, containers.map(ref -> ref.with(View.KEYS))));
    }
    if (!step.mode().isInTransaction() && call.follows(Threading::makesParallel)) {
      return dispatch.callBack(
          step, functions.map(LibraryCalls::shared), inputs, Dispatch.Manner.DETACHED);
    }
    return dispatch.callBack(step, functions, inputs, Dispatch.Manner.CALLBACK);
  }

  private Refs start(LibraryCall call) {
    Step step = call.step();
    boolean receiverRuns = call.arguments().isEmpty();
    Refs tasks =
        call.functions().plus(call.sources()).plus(instances.elements(step, call.sources()));
    tasks = receiverRuns ? call.receivers() : tasks;
    Refs inputs = instances.elements(step, call.receivers());
    Refs computed =
        dispatch.callBack(step, tasks.map(LibraryCalls::shared), inputs, Dispatch.Manner.DETACHED);
    String type =
        Type.getReturnType(call.node().desc).getSort() == Type.OBJECT
            ? call.resultType()
            : JdkTypes.OBJECT;
    Refs handle =
        receiverRuns
            ? tasks
            : Refs.of(
                step.memory()
                    .allocate(type, type, HeapObject.Kind.INEXACT, null)
                    .with(Ownership.SHARED));
    step.memory()
        .store(
            handle,
            Part.ELEMENTS,
            computed.map(
                ref -> ref.ownership().isUnpublished() ? ref.with(Ownership.HANDED_OVER) : ref));
    if (!call.node().name.matches("invoke(All|Any)?|addShutdownHook")) {
      step.memory().lend(handle, tasks);
    }
    return handle;
  }

  private static Ref shared(Ref ref) {
    return ref.ownership().isUnpublished() ? ref.with(Ownership.SHARED) : ref;
  }

  /** A library is taken to read its arguments and to call its functions at once. */
  private Refs callUnknown(LibraryCall call) {
    Step step = call.step();
    step.memory()
        .access(
            instances.plainState(call.sources().plus(call.values()), JdkTypes.OBJECT),
            Part.ELEMENTS,
            false);
    printArguments(call);
    dispatch.callBack(step, call.functions(), new Refs(), Dispatch.Manner.CALLBACK);
    Type type = Type.getReturnType(call.node().desc);
    boolean plain = JdkTypes.isJdk(call.resultType()) && !call.resultType().equals(JdkTypes.OBJECT);
    return instances
        .foreign(step, type, type)
        .map(ref -> plain ? ref : ref.with(Ownership.HANDED_OVER));
  }
}
