package io.optimist.stm.internal.checker.flow;

import static java.util.Objects.requireNonNull;

import io.optimist.stm.internal.checker.heap.HeapObject;
import io.optimist.stm.internal.checker.heap.Ownership;
import io.optimist.stm.internal.checker.heap.Ref;
import io.optimist.stm.internal.checker.heap.Refs;
import io.optimist.stm.internal.checker.program.Instruction;
import io.optimist.stm.internal.checker.program.MethodInfo;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;

/** One interpretation of an activation, as it stands at one instruction. */
public final class Step {
  final Solver solver;
  final Activation activation;
  final Set<Event> events = new LinkedHashSet<>();
  final Refs result = new Refs();
  final Threads threads;

  /** The producers of values that have been stored in shared state. */
  final Set<Integer> stored = new HashSet<>();

  PathFacts facts = PathFacts.NONE;
  private final Memory memory = new Memory(this);
  private @Nullable Instruction instruction;

  Step(Solver solver, Activation activation) {
    this.solver = solver;
    this.activation = activation;
    threads = new Threads(activation.context().busy());
  }

  /** Goes through the body once, and returns the facts at its ends. */
  PathFacts interpret(Function<Step, Refs> interpreter) {
    if (activation.driver != null) {
      activation.driver.accept(this);
      return facts;
    }
    PathFacts atEnd = PathFacts.NONE;
    Map<Integer, PathFacts> ahead = new HashMap<>();
    for (Instruction next : method().body()) {
      instruction = next;
      facts = ahead.getOrDefault(next.index, facts);
      Refs produced = interpreter.apply(this);
      if (!produced.isEmpty()
          && activation.values.computeIfAbsent(next.index, unused -> new Refs()).addAll(produced)
          && next.isInLoop()) {
        activation.invalidate();
      }
      int opcode = next.node.getOpcode();
      if (opcode >= Opcodes.IRETURN && opcode <= Opcodes.RETURN) {
        atEnd = atEnd.merge(facts);
      } else if (opcode != Opcodes.ATHROW) {
        // What follows a loop's last jump goes on from the body. A handler goes on from its block.
        for (int target : next.successors.isEmpty() ? Set.of(next.index) : next.successors) {
          ahead.merge(Math.max(target, next.index + 1), facts, PathFacts::merge);
        }
      }
    }
    Set<HeapObject> ofCaller = reachableFrom(activation.arguments, atEnd.published());
    return new PathFacts(ofCaller, atEnd.unlinked(), atEnd.transactions(), 0);
  }

  /** Returns those of the objects that private arguments lead to. */
  private Set<HeapObject> reachableFrom(List<Refs> arguments, Set<HeapObject> objects) {
    Set<HeapObject> reached = new LinkedHashSet<>();
    if (!objects.isEmpty()) {
      arguments.forEach(argument -> reached.addAll(solver.heap.unpublishedFrom(argument)));
      reached.retainAll(objects);
    }
    return reached;
  }

  public Instruction instruction() {
    return requireNonNull(instruction);
  }

  public MethodInfo method() {
    return activation.method();
  }

  public Memory memory() {
    return memory;
  }

  public int line() {
    return instruction == null ? 0 : instruction.line;
  }

  int index() {
    return instruction == null ? 0 : instruction.index;
  }

  public Mode mode() {
    return activation.context().mode();
  }

  /** Returns the context in which a plain call from here is made. */
  public Context context() {
    boolean locked = activation.context().locked() || facts.locks() > 0;
    return new Context(mode(), locked, mode() == Mode.MAIN && threads.areRunning(), false);
  }

  /** Returns whether this is outside transactions, while one may be running elsewhere. */
  public boolean isExposed() {
    return mode() == Mode.OUTSIDE || (mode() == Mode.MAIN && threads.areRunning());
  }

  public void record(Event event) {
    events.add(event);
  }

  public void countLock(int change) {
    facts = facts.lock(change);
  }

  public List<Refs> operands() {
    List<Refs> operands = new ArrayList<>();
    for (int[] producers : instruction().operands) {
      Refs operand = new Refs();
      for (int producer : producers) {
        Refs produced =
            producer < 0 ? activation.arguments.get(~producer) : activation.values.get(producer);
        if (produced != null) {
          produced.forEach(ref -> operand.add(ref.with(ownershipNow(ref, producer))));
        }
      }
      operands.add(operand);
    }
    return operands;
  }

  private Ownership ownershipNow(Ref ref, int producer) {
    Ownership then = ref.ownership();
    if (then.isUnpublished()) {
      if (facts.published().contains(ref.object()) || threads.lent.contains(ref.object())) {
        return Ownership.SHARED;
      }
      return mode().isInTransaction() ? then : Ownership.OWN;
    }
    if (stored.contains(producer)) {
      return Ownership.SHARED;
    }
    Integer unlinkedAt = facts.unlinked().get(ref.object());
    boolean isThis = producer == ~0 && !method().is(Opcodes.ACC_STATIC);
    // A producer further down ran in an earlier round of a loop.
    return unlinkedAt != null && !isThis && (producer < unlinkedAt || producer > index())
        ? Ownership.HANDED_OVER
        : then;
  }

  /** Returns the instructions that may have produced an operand of one of this method's. */
  public Stream<Instruction> producers(Instruction user, int operand) {
    return Arrays.stream(user.operands.get(operand))
        .filter(producer -> producer >= 0)
        .mapToObj(method().body()::get);
  }

  /** Makes the result the method's own. One that crosses a boundary is judged there. */
  public void returns(Refs refs) {
    int[] producers = instruction().operands.get(0);
    if (activation.context().boundary()) {
      result.addAll(Escapes.cross(this, refs));
    } else if (activation.pooled && producers.length == 1 && producers[0] < 0) {
      activation.returnedParameters.add(~producers[0]);
    } else {
      result.addAll(refs);
    }
  }

  /**
   * Calls a method, and goes on with what it has done.
   *
   * @param receiver tells this call from others of the same instruction
   * @param repeated whether the instruction may make the call many times
   */
  public Refs call(
      MethodInfo method,
      Context context,
      @Nullable Ref receiver,
      List<Refs> arguments,
      boolean repeated) {
    Activation callee = link(method, context, receiver, arguments, false);
    for (Ref ref : callee.result) {
      facts = ref.ownership().isUnpublished() ? facts.renew(ref.object()) : facts;
    }
    facts = facts.publish(reachableFrom(arguments, callee.facts.published()));
    boolean begins = !mode().isInTransaction() && callee.context().mode().isTracked();
    int times = repeated || (instruction != null && instruction.isInLoop()) ? 2 : 1;
    facts =
        facts
            .unlink(callee.facts.unlinked().keySet(), index())
            .run(times * (begins ? 1 : callee.facts.transactions()));
    threads.continueAfter(callee.threads);
    Refs returned = callee.result;
    for (int parameter : callee.returnedParameters) {
      returned = parameter < arguments.size() ? returned.plus(arguments.get(parameter)) : returned;
    }
    return returned;
  }

  /** Has a method run later, or on another thread. */
  public Refs detach(
      MethodInfo method, Context context, @Nullable Ref receiver, List<Refs> arguments) {
    return link(method, context, receiver, arguments, true).result;
  }

  /** Runs calls of which only one takes place, so that their transactions do not add up. */
  public Refs oneOf(Refs receivers, Function<Ref, Refs> call) {
    PathFacts before = facts;
    PathFacts after = before;
    Refs results = new Refs();
    int allowed = solver.budget.of(method()).receivers();
    for (Ref receiver : receivers) {
      if (allowed-- == 0) {
        break;
      }
      facts = before;
      results.addAll(call.apply(receiver));
      after = after.merge(facts);
    }
    facts = after;
    return results;
  }

  private Activation link(
      MethodInfo method,
      Context context,
      @Nullable Ref receiver,
      List<Refs> arguments,
      boolean detached) {
    Object site = instruction == null ? activation : instruction;
    Activation callee = solver.activate(method, context.enter(method), site, receiver, arguments);
    callee.callers.add(activation);
    record(new Event.Call(line(), callee, detached));
    return callee;
  }
}
