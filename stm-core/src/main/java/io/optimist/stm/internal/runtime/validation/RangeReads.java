package io.optimist.stm.internal.runtime.validation;

import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.internal.jit.DontInline;
import io.optimist.stm.internal.jit.ForceInline;
import io.optimist.stm.internal.runtime.abort.Status;
import io.optimist.stm.internal.runtime.admission.Descriptor;
import io.optimist.stm.internal.runtime.log.ReadLog;
import io.optimist.stm.internal.runtime.word.Words;
import io.optimist.stm.spi.AbortCause;
import io.optimist.stm.spi.Admission;

/**
 * Reads of a run of an array's elements, which cost a step per stripe. The words are logged first,
 * the elements are then loaded with no barrier, and the words are checked again. Until that check
 * the values may be inconsistent, so nothing may depend on them that an abort does not take back.
 */
public final class RangeReads {
  private static final int REMEMBERED = 4;

  private final Descriptor descriptor;
  private final Status status;
  private final ReadLog reads;
  private final ReadValidator validator;

  /**
   * The last few runs of words that were logged, two numbers each: the hash of the array, and the
   * first stripe above the last.
   */
  private final long[] logged = new long[2 * REMEMBERED];

  private int runs;

  RangeReads(Descriptor descriptor, Status status, ReadLog reads, ReadValidator validator) {
    this.descriptor = descriptor;
    this.status = status;
    this.reads = reads;
    this.validator = validator;
  }

  /** Logs the words of the elements between two offsets, both included. */
  public void begin(Object array, long first, long last, int shape) {
    int hash = System.identityHashCode(array);
    int from = Words.stripe(first);
    int to = Words.stripe(last);
    long run = (long) from << Integer.SIZE | to;
    boolean plain = ReadValidator.PLAIN_READS && validator.ownReads() == null;
    for (int i = 0; plain && !validator.logsRepeats() && i < Math.min(runs, REMEMBERED); i++) {
      if (logged[2 * i] == hash && logged[2 * i + 1] == run) {
        return;
      }
    }
    for (int stripe = from; stripe <= to; stripe++) {
      long word = Words.offsetOfStripe(hash, stripe);
      if (!plain
          || Memory.getLong(Words.TABLE, word) > validator.snapshot()
          || !reads.tryAddSlot(word)) {
        confirm(array, first + ((long) (stripe - from) << Words.STRIPE_SHIFT), shape);
      }
    }
    int at = 2 * (runs++ & (REMEMBERED - 1));
    logged[at] = hash;
    logged[at + 1] = run;
    runs = runs > 2 * REMEMBERED ? runs - REMEMBERED : runs;
    Memory.acquireFence();
  }

  /** Aborts unless the elements were as the snapshot has them all along. */
  public void end(Object array, long first, long last) {
    if (descriptor.admission() != Admission.OPTIMISTIC) {
      return;
    }
    Memory.acquireFence();
    long snapshot = validator.snapshot();
    long lock = validator.lock();
    int hash = System.identityHashCode(array);
    for (int stripe = Words.stripe(first), to = Words.stripe(last); stripe <= to; stripe++) {
      long word = Memory.getLong(Words.TABLE, Words.offsetOfStripe(hash, stripe));
      if (word > snapshot && word != lock) {
        throw status.abort(AbortCause.STALE_READ);
      }
    }
  }

  @ForceInline
  void clear() {
    runs = 0;
  }

  @DontInline
  private void confirm(Object array, long offset, int shape) {
    while (!validator.confirm(array, offset, shape)) {
      // The policy has moved the snapshot.
    }
  }
}
