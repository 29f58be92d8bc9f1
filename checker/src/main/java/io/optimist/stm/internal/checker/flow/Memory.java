package io.optimist.stm.internal.checker.flow;

import io.optimist.stm.internal.checker.heap.Heap;
import io.optimist.stm.internal.checker.heap.HeapObject;
import io.optimist.stm.internal.checker.heap.Ownership;
import io.optimist.stm.internal.checker.heap.Ref;
import io.optimist.stm.internal.checker.heap.Refs;
import io.optimist.stm.internal.checker.program.Roles;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Loads and stores as one step sees them, with what they do to the ownership of objects. */
public final class Memory {
  private final Step step;

  Memory(Step step) {
    this.step = step;
  }

  private Heap heap() {
    return step.solver.heap;
  }

  public Refs statics() {
    return Refs.of(heap().statics());
  }

  /** Returns the object that this instruction makes. The label tells several apart. */
  public Ref allocate(
      Object label, String type, HeapObject.Kind kind, HeapObject.@Nullable Lambda lambda) {
    HeapObject object =
        step.activation.objects.computeIfAbsent(
            List.of(step.index(), label), unused -> new HeapObject(type, kind, lambda));
    return new Ref(object, step.mode().isTracked() ? Ownership.NEW : Ownership.OWN);
  }

  public Refs load(Refs holders, Object slot) {
    Refs loaded = new Refs();
    for (Ref holder : holders) {
      for (Ref value : heap().load(holder, slot, step.activation)) {
        loaded.add(value.with(ownershipThrough(holder, value)));
      }
    }
    return loaded;
  }

  private Ownership ownershipThrough(Ref holder, Ref value) {
    Roles roles = step.solver.roles;
    Ownership stored = value.ownership();
    if (stored == Ownership.HANDED_OVER || stored == Ownership.ESCAPED) {
      boolean sharedAgain =
          step.mode().isTracked()
              && holder.ownership().isShared()
              && holder.object().lambda() == null;
      return sharedAgain ? Ownership.SHARED : stored;
    }
    String type = value.object().type();
    return switch (holder.ownership()) {
      case NEW -> stored;
      case OWN -> stored == Ownership.NEW ? Ownership.OWN : stored;
      case HANDED_OVER ->
          stored == Ownership.SHARED && roles.guardsItself(type) ? stored : Ownership.HANDED_OVER;
      case ESCAPED -> roles.isOpenToTouch(type) ? Ownership.ESCAPED : Ownership.SHARED;
      case SHARED -> Ownership.SHARED;
    };
  }

  public void store(Refs holders, Object slot, Refs values) {
    for (Ref holder : holders) {
      boolean intoSharedState = step.mode().isTracked() && holder.ownership().isShared();
      heap()
          .store(
              holder,
              slot,
              intoSharedState ? values.map(value -> value.with(Ownership.SHARED)) : values);
    }
    if (holders.any(holder -> holder.ownership().isShared())) {
      publish(values);
    }
  }

  /** Notes that a transaction has stored an operand in these, so that it has not handed it over. */
  public void retain(Refs holders, int operand) {
    if (step.mode().isTracked() && holders.any(holder -> holder.ownership().isShared())) {
      Arrays.stream(step.instruction().operands.get(operand)).forEach(step.stored::add);
    }
  }

  public void publish(Refs refs) {
    step.facts = step.facts.publish(heap().unpublishedFrom(refs));
  }

  /** Notes that a transaction has taken these out of shared state, with what they hold. */
  public void unlink(Refs refs) {
    if (!step.mode().isTracked()) {
      return;
    }
    Set<HeapObject> objects = new LinkedHashSet<>();
    for (Ref ref : refs.filter(each -> each.ownership().isShared())) {
      objects.add(ref.object());
      heap()
          .contents(ref)
          .filter(part -> !step.solver.roles.guardsItself(part.object().type()))
          .forEach(part -> objects.add(part.object()));
    }
    step.facts = step.facts.unlink(objects, step.index());
  }

  /** Marks as handed over each new object whose shared contents have all been taken out since. */
  public Refs settle(Refs refs) {
    return step.facts.unlinked().isEmpty()
        ? refs
        : refs.map(ref -> holdsOnlyUnlinked(ref) ? ref.with(Ownership.HANDED_OVER) : ref);
  }

  private boolean holdsOnlyUnlinked(Ref ref) {
    Refs shared =
        ref.ownership() == Ownership.NEW && ref.object().lambda() == null
            ? heap().contents(ref).filter(part -> part.ownership().isShared())
            : new Refs();
    return !shared.isEmpty()
        && !shared.any(part -> !step.facts.unlinked().containsKey(part.object()));
  }

  /** Notes a use of mutable state. */
  public void access(Refs holders, Object slot, boolean writes) {
    for (Ref holder : holders) {
      if (writes && step.mode().isTracked() && holder.ownership() != Ownership.NEW) {
        step.record(new Event.Write(step.line(), holder.object(), slot, step.context().locked()));
      } else if (step.isExposed() && holder.ownership() == Ownership.SHARED) {
        step.record(
            new Event.Access(step.line(), holder.object(), slot, writes, step.context().locked()));
      }
    }
  }

  /** Notes that threads have started, which can reach the tasks until their handles are awaited. */
  public void lend(Refs handles, Refs tasks) {
    step.threads.start(handles, heap().unpublishedFrom(tasks));
  }

  public void await(Refs handles) {
    step.threads.await(handles);
  }
}
