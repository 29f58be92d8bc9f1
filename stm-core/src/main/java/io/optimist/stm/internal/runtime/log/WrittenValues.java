package io.optimist.stm.internal.runtime.log;

import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.internal.runtime.word.Shape;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What the locations that an attempt has written held at one moment. It tells afterwards which of
 * them an initialiser has overwritten, so that undoing the attempt does not erase that too.
 */
public final class WrittenValues {
  private final UndoLog undo;
  private final @Nullable Object[] holders;
  private final long[] offsets;
  private final int[] shapes;
  private final long[] bits;
  private final @Nullable Object[] references;

  public WrittenValues(UndoLog undo) {
    this.undo = undo;
    int size = undo.size();
    holders = new Object[size];
    offsets = new long[size];
    shapes = new int[size];
    bits = new long[size];
    references = new Object[size];
    for (int entry = 0; entry < size; entry++) {
      if (undo.isWrite(entry)) {
        holders[entry] = undo.holder(entry);
        offsets[entry] = undo.offset(entry);
        shapes[entry] = undo.shape(entry);
        bits[entry] = undo.currentBits(entry);
        references[entry] = undo.currentReference(entry);
      }
    }
  }

  public boolean anyOverwritten() {
    for (int at = 0; at < holders.length; at++) {
      if (isOverwritten(at)) {
        return true;
      }
    }
    return false;
  }

  /**
   * Makes the overwritten locations keep their new values. If one is inside a collection or the
   * like, so does all that was written to such objects and to arrays: its other parts are among
   * those, and undoing them alone would break it.
   */
  public void keepOverwritten() {
    IdentityHashMap<Object, Set<Long>> overwritten = new IdentityHashMap<>();
    boolean inCollection = false;
    for (int at = 0; at < holders.length; at++) {
      if (isOverwritten(at)) {
        overwritten.putIfAbsent(holders[at], new HashSet<>());
        Objects.requireNonNull(overwritten.get(holders[at])).add(offsets[at]);
        inCollection |= Shape.scheme(shapes[at]) == Shape.HASHED;
      }
    }
    for (int entry = 0; entry < undo.size() && !overwritten.isEmpty(); entry++) {
      if (undo.isWrite(entry)) {
        int scheme = Shape.scheme(undo.shape(entry));
        if ((inCollection && (scheme == Shape.HASHED || scheme == Shape.ELEMENT))
            || overwritten
                .getOrDefault(undo.holder(entry), Set.of())
                .contains(undo.offset(entry))) {
          undo.keepCurrent(entry);
        }
      }
    }
  }

  private boolean isOverwritten(int at) {
    Object holder = holders[at];
    int kind = Shape.kind(shapes[at]);
    return holder != null
        && (kind == Memory.REFERENCE
            ? Memory.getReference(holder, offsets[at]) != references[at]
            : Memory.getBits(holder, offsets[at], kind) != bits[at]);
  }
}
