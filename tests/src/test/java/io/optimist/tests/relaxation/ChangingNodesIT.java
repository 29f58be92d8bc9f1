package io.optimist.tests.relaxation;

import static org.assertj.core.api.Assertions.assertThat;

import io.optimist.stm.Atomic;
import io.optimist.tests.harness.Intruder;
import io.optimist.tests.harness.Optimistic;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Lists that keep their nodes to themselves, but in which more changes than the links. */
@Optimistic
class ChangingNodesIT {
  private static final class Counter {
    final int key;
    int count;
    Counter next;

    Counter(int key, Counter next) {
      this.key = key;
      this.next = next;
    }
  }

  private static final class Holder {
    final Ticket ticket;
    Holder next;

    Holder(Ticket ticket, Holder next) {
      this.ticket = ticket;
      this.next = next;
    }
  }

  private static final class Reused {
    final Key key;
    Reused next;

    Reused(Key key, Reused next) {
      this.key = key;
      this.next = next;
    }
  }

  private final class Ticket implements Comparable<Ticket> {
    int number;

    Ticket(int number) {
      this.number = number;
    }

    @Override
    public int compareTo(Ticket other) {
      intruder.strike();
      return Integer.compare(number, other.number);
    }
  }

  private final Intruder intruder = new Intruder();
  private final Counter counters = new Counter(0, new Counter(10, new Counter(20, null)));
  private final Holder holders = new Holder(null, new Holder(new Ticket(10), null));
  private final Reused reused =
      new Reused(
          null,
          new Reused(
              new Key(10, intruder), new Reused(new Key(20), new Reused(new Key(30), null))));

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void linkThatHoldsDoesNotVouchForTheRestOfItsNode(boolean ofPredecessor) {
    intruder.arm(() -> increment(20, ofPredecessor));

    assertThat(increment(20, ofPredecessor)).isEqualTo(2);
  }

  @Test
  void keyThatWasHandedOverAndChangedIsNotFoundInHindsight() {
    intruder.arm(() -> takeFirst().number = 15);

    assertThat(holds(new Ticket(15))).isFalse();
  }

  @Test
  void listThatPutsANodeBackPassesNoRemovedOne() {
    assertThat(around(new Key(20))).isEqualTo("10..20");
    linkFirst(unlinkFirst());
    intruder.arm(this::removeTwo);

    assertThat(around(new Key(20))).isEqualTo("..30");
  }

  @Atomic
  private int increment(int key, boolean ofPredecessor) {
    Counter before = counters;
    while (before.next.key < key) {
      before = before.next;
    }
    Counter counter = ofPredecessor ? before : before.next;
    int count = counter.count + 1;
    intruder.strike();
    counter.count = count;
    return count;
  }

  @Atomic
  private boolean holds(Ticket ticket) {
    for (Holder holder = holders.next; holder != null; holder = holder.next) {
      int order = holder.ticket.compareTo(ticket);
      if (order >= 0) {
        return order == 0;
      }
    }
    return false;
  }

  @Atomic
  private Ticket takeFirst() {
    Holder first = holders.next;
    holders.next = first.next;
    return first.ticket;
  }

  @Atomic
  private String around(Key key) {
    Reused before = reused;
    for (Reused node = before.next; node.key.compareTo(key) < 0; node = node.next) {
      before = node;
    }
    return (before == reused ? "" : before.key.value) + ".." + before.next.key.value;
  }

  @Atomic
  private Reused unlinkFirst() {
    Reused first = reused.next;
    reused.next = first.next;
    return first;
  }

  @Atomic
  private void linkFirst(Reused node) {
    reused.next = node;
  }

  /** Leaves the old first node leading to the third. */
  @Atomic
  private void removeTwo() {
    Reused first = reused.next;
    first.next = first.next.next;
    reused.next = first.next;
  }
}
