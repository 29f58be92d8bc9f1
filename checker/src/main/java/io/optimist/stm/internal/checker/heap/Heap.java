package io.optimist.stm.internal.checker.heap;

import io.optimist.stm.internal.checker.program.FieldInfo;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.objectweb.asm.Opcodes;

/**
 * The contents of every slot, whatever the time. A slot is a {@link FieldInfo}, a {@link Part} or
 * the position of a captured value.
 *
 * <p>An abstract object stands for a new instance and for those published earlier alike. So a slot
 * keeps apart what was stored before publication, which is all that a new instance can hold.
 */
public final class Heap {
  private static final int REACH_LIMIT = 128;

  /** A computation that has to be repeated when a slot that it has read gains a value. */
  public interface Reader {
    void invalidate();
  }

  static final class Cell {
    final Refs beforePublication = new Refs();
    final Refs ever = new Refs();
    final Set<Reader> readers = new LinkedHashSet<>(4);
  }

  private final Ref statics =
      new Ref(new HeapObject("java/lang/Class", HeapObject.Kind.EXACT, null), Ownership.SHARED);

  /** Returns the object whose slots are the static fields. */
  public Ref statics() {
    return statics;
  }

  public void store(Ref holder, Object slot, Refs values) {
    if (values.isEmpty()) {
      return;
    }
    for (Ref value : values) {
      if (value.object().field == null) {
        value.object().field =
            slot instanceof FieldInfo field && !field.is(Opcodes.ACC_SYNTHETIC)
                ? field
                : holder.object().field;
      }
    }
    Cell cell = cell(holder.object(), slot);
    boolean grown = cell.ever.addAll(values);
    grown |= holder.ownership().isUnpublished() && cell.beforePublication.addAll(values);
    if (grown) {
      cell.readers.forEach(Reader::invalidate);
    }
  }

  /** Returns what the slot may hold, each with the ownership that it had when it was stored. */
  public Refs load(Ref holder, Object slot, Reader reader) {
    Cell cell = cell(holder.object(), slot);
    cell.readers.add(reader);
    return holder.ownership().isUnpublished() ? cell.beforePublication : cell.ever;
  }

  /** Returns what any slot of the object may hold, as far as the reference shows it. */
  public Refs contents(Ref holder) {
    Refs all = new Refs();
    holder
        .object()
        .cells
        .forEach(
            (slot, cell) -> {
              if (holder.view() != View.SOURCE
                  && (holder.view() != View.KEYS || slot == Part.KEYS)) {
                all.addAll(holder.ownership().isUnpublished() ? cell.beforePublication : cell.ever);
              }
            });
    return all;
  }

  /** Returns the unpublished objects among these, and those that they lead to. */
  public Set<HeapObject> unpublishedFrom(Refs roots) {
    Set<HeapObject> found = new LinkedHashSet<>();
    Deque<Refs> pending = new ArrayDeque<>(List.of(roots));
    for (int seen = 0; !pending.isEmpty() && seen < REACH_LIMIT; ) {
      for (Ref ref : pending.remove()) {
        if (seen++ < REACH_LIMIT && ref.ownership().isUnpublished() && found.add(ref.object())) {
          for (Cell cell : ref.object().cells.values()) {
            if (!cell.beforePublication.isEmpty()) {
              pending.add(cell.beforePublication);
            }
          }
        }
      }
    }
    return found;
  }

  private static Cell cell(HeapObject object, Object slot) {
    return object.cells.computeIfAbsent(slot, unused -> new Cell());
  }
}
