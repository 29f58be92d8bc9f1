package io.optimist.stm.internal.runtime.search;

import io.optimist.stm.internal.runtime.log.Logs;
import io.optimist.stm.internal.runtime.setup.Setup;
import io.optimist.stm.internal.runtime.validation.ReadValidator;
import io.optimist.stm.internal.runtime.word.Words;
import io.optimist.stm.spi.Attempt;
import io.optimist.stm.spi.RelaxingPolicy;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Keeps relaxed searches right across a commit. It locks each node that the commit unlinks, for the
 * sake of searches that stand on it, and the epoch of each link that it reshapes, which every
 * search along that link has logged. Its own reads of nodes are tracked, and so checked with the
 * rest.
 */
final class EpochLocker implements LinkChange.Reader {
  final ObservedOrder observed = new ObservedOrder();

  private final Attempt attempt;
  private final Logs logs;
  private final ReadValidator validator;

  EpochLocker(Attempt attempt, Logs logs, ReadValidator validator) {
    this.attempt = attempt;
    this.logs = logs;
    this.validator = validator;
  }

  void announce(Link link) {
    for (int entry = 0; entry < logs.undo.size(); entry++) {
      LinkChange change = LinkChange.of(link, logs, entry, this);
      if (change == LinkChange.RESHAPE) {
        Setup.POLICY.prepareWrite(attempt, link.epoch, Words.EMBEDDED_OFFSET);
        return;
      }
      if (change != LinkChange.HARMLESS) {
        retireOldNode(link, entry);
      }
    }
  }

  @Override
  public @Nullable Object reference(Object holder, long offset, int shape) {
    return validator.readReference(holder, offset, shape);
  }

  @Override
  public long bits(Object holder, long offset, int shape) {
    return validator.readBits(holder, offset, shape);
  }

  @Override
  public boolean sawInOrder(Link link, Object first, Object second) {
    return observed.contains(link, first, second);
  }

  private void retireOldNode(Link link, int entry) {
    Object node = Objects.requireNonNull(logs.undo.oldReference(entry));
    long offset = logs.undo.offset(entry);
    int shape = logs.undo.shape(entry);
    Object links = Objects.requireNonNull(LinkChange.linkHolder(link, node, offset, this));
    Object wordHolder = Words.holder(links, shape);
    long wordOffset = Words.offset(links, offset, shape);
    Setup.POLICY.prepareWrite(attempt, wordHolder, wordOffset);
    ((RelaxingPolicy) Setup.POLICY).retire(attempt, wordHolder, wordOffset);
  }
}
