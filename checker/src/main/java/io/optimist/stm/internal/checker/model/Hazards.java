package io.optimist.stm.internal.checker.model;

import io.optimist.stm.internal.checker.flow.Event;
import io.optimist.stm.internal.checker.flow.Mode;
import io.optimist.stm.internal.checker.flow.Step;
import io.optimist.stm.internal.checker.heap.Ownership;
import io.optimist.stm.internal.checker.heap.Ref;
import io.optimist.stm.internal.checker.heap.Refs;
import io.optimist.stm.internal.checker.heap.View;
import io.optimist.stm.internal.checker.jdk.Irrevocability;
import io.optimist.stm.internal.checker.jdk.JdkMethods;
import io.optimist.stm.internal.checker.jdk.JdkTypes;
import io.optimist.stm.internal.checker.jdk.Names;
import io.optimist.stm.internal.checker.jdk.Threading;
import io.optimist.stm.internal.checker.program.FieldInfo;
import io.optimist.stm.internal.checker.program.Program;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/** Notes where a transaction waits, and where it takes a step that makes it run alone. */
final class Hazards {
  /** These end what an earlier step began, and that step is the one to report. */
  private static final Names CLOSES = new Names("unlock* close");

  private final Program program;
  private final Usage usage;
  private final Instances instances;
  private final Irrevocability irrevocability;

  Hazards(Program program, Usage usage, Instances instances) {
    this.program = program;
    this.usage = usage;
    this.instances = instances;
    irrevocability = new Irrevocability(program, instances.catalogue);
  }

  /** Notes the taking of a monitor. One that is not known, such as a class's, is shared. */
  static void synchronize(Step step, Refs monitors, String action) {
    if (step.mode() == Mode.TRANSACTION
        && (monitors.isEmpty() || monitors.any(Hazards::isShared))) {
      step.record(
          new Event.Monitor(step.line(), action, fieldOf(monitors), step.context().locked()));
    }
  }

  static void writeVolatile(Step step, Refs holders, FieldInfo field) {
    if (holders.any(Hazards::isShared)) {
      effect(step, "writes the volatile field " + field, field);
    }
  }

  /** Returns whether the call makes a running transaction irrevocable. */
  boolean judge(LibraryCall call) {
    Step step = call.step();
    MethodInsnNode node = call.node();
    if (!step.mode().isTracked() || node.owner.startsWith("[")) {
      return false;
    }
    String action = "calls " + JdkMethods.nameOf(node).replace('$', '.') + "()";
    if (Threading.waits(program, node) && mayBlock(call)) {
      step.record(new Event.Wait(step.line(), action, fieldOf(call.receivers())));
      return true;
    }
    if (!writesLog(call) && !isIrrevocable(call)) {
      return false;
    }
    if (!CLOSES.contains(node.name)
        || earlierCalls(step)
            .noneMatch(earlier -> earlier.owner.equals(node.owner) || node.name.equals("close"))) {
      effect(step, action, fieldOf(call.receivers()));
    }
    return true;
  }

  private boolean mayBlock(LibraryCall call) {
    MethodInsnNode node = call.node();
    if (program.isSubtype(node.owner, "java/util/concurrent/Future")
        && earlierCalls(call.step()).anyMatch(earlier -> earlier.name.equals("isDone"))) {
      return false;
    }
    return call.isStatic()
        || call.receivers().isEmpty()
        || call.receivers().any(Hazards::isShared)
        || !JdkTypes.isConcurrent(node.owner)
        || node.name.equals("await");
  }

  private static Stream<MethodInsnNode> earlierCalls(Step step) {
    return step.method().calls().takeWhile(call -> call != step.instruction().node);
  }

  private boolean isIrrevocable(LibraryCall call) {
    MethodInsnNode node = call.node();
    if (node.name.equals("shuffle")) {
      return call.sources()
          .any(ref -> isShared(ref) && ref.object().type().equals("java/util/Random"));
    } else if (call.receivers().isEmpty() || call.constructs()) {
      return irrevocability.isIrrevocable(node, node.owner, false);
    }
    return call.receivers()
        .any(ref -> irrevocability.isIrrevocable(node, typeOf(ref, node), isShared(ref)));
  }

  /** A view is judged by the collection behind it only where it writes through. */
  private String typeOf(Ref receiver, MethodInsnNode node) {
    String type = instances.libraryType(receiver, node.owner);
    boolean byCollection = JdkMethods.changes(node, node.owner);
    boolean own =
        receiver.view() == View.SELF
            && receiver.object().lambda() == null
            && !type.equals(JdkTypes.OBJECT)
            && !type.startsWith("[");
    return own || (receiver.view() != View.SELF && byCollection) ? type : node.owner;
  }

  private boolean writesLog(LibraryCall call) {
    MethodInsnNode node = call.node();
    if (!Irrevocability.isLogger(node.owner) || usage.setsLogLevel()) {
      return false;
    }
    if (!node.name.startsWith("log") || call.arguments().isEmpty()) {
      return Irrevocability.isEnabledByDefault(node.name);
    }
    Step step = call.step();
    return step.producers(step.instruction(), call.isStatic() ? 0 : 1)
        .anyMatch(
            level ->
                level.node instanceof FieldInsnNode constant
                    && Irrevocability.isEnabledByDefault(constant.name.toLowerCase(Locale.ROOT)));
  }

  private static void effect(Step step, String action, @Nullable FieldInfo field) {
    if (step.mode() == Mode.TRANSACTION) {
      step.record(new Event.Effect(step.line(), action, field));
    }
  }

  private static boolean isShared(Ref ref) {
    return ref.ownership() != Ownership.NEW;
  }

  private static @Nullable FieldInfo fieldOf(Refs refs) {
    return refs.isEmpty() ? null : refs.iterator().next().object().field();
  }
}
