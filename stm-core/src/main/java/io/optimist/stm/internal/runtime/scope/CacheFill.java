package io.optimist.stm.internal.runtime.scope;

import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.internal.runtime.log.Logs;
import io.optimist.stm.internal.runtime.log.ReadLog;
import io.optimist.stm.internal.runtime.log.UndoLog;
import io.optimist.stm.internal.runtime.validation.ReadValidator;
import io.optimist.stm.internal.runtime.word.Shape;
import io.optimist.stm.internal.runtime.word.Words;
import org.jspecify.annotations.Nullable;

/**
 * The filling of a lazy cache, such as a hash code or a view. Threads outside transactions share
 * such an object as if it were immutable, and often read the field twice, so an undo must not empty
 * it.
 *
 * <p>The fill stays if it would have come out the same with no transaction around it: it made no
 * effect, read only tracked memory and none that the attempt had written, wrote only to its own
 * object, and its reads still hold once it has locked that object. Whoever would invalidate the
 * cache later has to read it, and finds it locked or changed. Any other fill is undone like any
 * write.
 */
public final class CacheFill implements ReadValidator.OwnReads {
  private static final int MOST_LOCKS = 256;

  /** A fill that throws never ends, so the chain of outer ones is cut off here. */
  private static final int DEEPEST = 64;

  private final Object holder;
  private final long offset;
  private final int kind;
  private final int unversionedUses;
  private final int depth;
  private final Logs logs;
  private final ReadValidator validator;
  private final @Nullable CacheFill outer;
  private final int undoMark;
  private final int lockMark;
  private final ReadLog.Position readMark;
  private final int compactions;
  private final long stamp;
  private boolean readOwnWrite;

  private CacheFill(Object holder, long offset, int kind, Logs logs, ReadValidator validator) {
    this.offset = offset;
    this.kind = kind;
    unversionedUses = logs.unversionedUses();
    this.holder = holder;
    this.logs = logs;
    this.validator = validator;
    CacheFill running = (CacheFill) validator.ownReads();
    outer = running == null || running.depth == DEEPEST ? null : running;
    depth = outer == null ? 0 : outer.depth + 1;
    for (CacheFill cutOff = outer == null ? running : null; cutOff != null; cutOff = cutOff.outer) {
      cutOff.readOwnWrite = true;
    }
    undoMark = logs.undo.size();
    compactions = logs.undo.compactions();
    lockMark = logs.locks.size();
    readMark = logs.reads.position();
    stamp = logs.fresh.nextStamp();
  }

  /** Called when a method has found its cache empty. Returns null if the fill cannot stay. */
  public static @Nullable CacheFill begin(
      Object holder, long offset, int shape, Logs logs, ReadValidator validator) {
    if (logs.fresh.isFresh(holder, shape)
        || validator.owns(Words.holder(holder, shape), Words.offset(holder, offset, shape))) {
      return null;
    }
    CacheFill fill = new CacheFill(holder, offset, Shape.kind(shape), logs, validator);
    validator.reportOwnReadsTo(fill);
    return fill;
  }

  @Override
  public void read(Object wordHolder, long wordOffset) {
    readOwnWrite =
        readOwnWrite
            || logs.locks.size() - lockMark > MOST_LOCKS
            || !logs.locks.hasSince(lockMark, wordHolder, wordOffset);
    if (outer != null) {
      outer.read(wordHolder, wordOffset);
    }
  }

  /** Called as the method returns a reference or the bits of a primitive. */
  public void end(@Nullable Object result, long resultBits) {
    validator.reportOwnReadsTo(outer);
    UndoLog undo = logs.undo;
    boolean returnsIt =
        kind == Memory.REFERENCE
            ? Memory.getReference(holder, offset) == result
            : Memory.getBits(holder, offset, kind) == resultBits;
    if (!returnsIt
        || logs.unversionedUses() != unversionedUses
        || readOwnWrite
        || undo.compactions() != compactions
        || undo.size() <= undoMark) {
      return;
    }
    boolean holdsObjects = false;
    for (int entry = undoMark; entry < undo.size(); entry++) {
      if (!undo.isWrite(entry) || (undo.isShared(entry) && undo.holder(entry) != holder)) {
        return;
      }
      holdsObjects |= Shape.kind(undo.shape(entry)) == Memory.REFERENCE;
    }
    if (validator.readsHoldSince(readMark)) {
      if (holdsObjects) {
        logs.fresh.publishSince(stamp);
      }
      undo.keepFrom(undoMark);
    }
  }
}
