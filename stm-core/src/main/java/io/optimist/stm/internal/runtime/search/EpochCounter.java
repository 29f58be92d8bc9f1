package io.optimist.stm.internal.runtime.search;

import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.internal.jit.Contended;
import io.optimist.stm.internal.runtime.log.Logs;
import io.optimist.stm.internal.runtime.validation.ReadValidator;
import io.optimist.stm.internal.runtime.word.Words;
import org.jspecify.annotations.Nullable;

/**
 * Keeps unlogged attempts right across a commit, under a policy that relaxes nothing. They alone
 * forget nodes there, and a lock or a tracked read for their sake would abort attempts with no real
 * conflict. So the link's epoch counts instead: one for each node unlinked, and two for any other
 * change that is not harmless or that cannot be told without such a read.
 */
@Contended
final class EpochCounter implements LinkChange.Reader {
  private static final int RESHAPING = 2;

  private final Logs logs;
  private final ReadValidator validator;

  /** Whether a value that the present change was judged by is not known to hold. */
  private boolean unsure;

  EpochCounter(Logs logs, ReadValidator validator) {
    this.logs = logs;
    this.validator = validator;
  }

  void announce(Link link) {
    int weight = 0;
    for (int entry = 0; entry < logs.undo.size() && weight < RESHAPING; entry++) {
      unsure = false;
      LinkChange change = LinkChange.of(link, logs, entry, this);
      if (unsure || change != LinkChange.HARMLESS) {
        weight += !unsure && change == LinkChange.UNLINK ? 1 : RESHAPING;
      }
    }
    if (weight > 0) {
      Memory.addLong(link.epoch, Words.EMBEDDED_OFFSET, weight);
    }
  }

  @Override
  public @Nullable Object reference(Object holder, long offset, int shape) {
    Object value = Memory.getReference(holder, offset);
    unsure |= !Words.isOldEnough(holder, offset, shape, validator.snapshot());
    return value;
  }

  /** Such a value is a key that can change, with nothing to keep it from changing now. */
  @Override
  public long bits(Object holder, long offset, int shape) {
    unsure = true;
    return 0;
  }

  @Override
  public boolean sawInOrder(Link link, Object first, Object second) {
    return false;
  }
}
