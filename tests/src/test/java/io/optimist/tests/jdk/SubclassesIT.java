package io.optimist.tests.jdk;

import static io.optimist.tests.harness.Transactions.atomically;
import static io.optimist.tests.harness.Transactions.commit;
import static io.optimist.tests.harness.Transactions.rollBack;
import static io.optimist.tests.harness.Transactions.seenBeforeRollback;
import static org.assertj.core.api.Assertions.assertThat;

import io.optimist.tests.harness.NeverIrrevocable;
import io.optimist.tests.harness.Optimistic;
import io.optimist.tests.harness.Tracking;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.TimeZone;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.Test;

/** What a user's class inherits from the JDK reaches its overrides inside the transaction. */
class SubclassesIT {
  static final class SteppingClock extends Clock {
    long next = 10;

    @Override
    public Instant instant() {
      return Instant.ofEpochMilli(next++);
    }

    @Override
    public ZoneId getZone() {
      return ZoneOffset.UTC;
    }

    @Override
    public Clock withZone(ZoneId zone) {
      return this;
    }
  }

  static final class WatchedDecimal extends BigDecimal {
    private static final long serialVersionUID = 1;
    int looks;

    WatchedDecimal() {
      super("1.5");
    }

    @Override
    public int signum() {
      looks++;
      return super.signum();
    }
  }

  static final class CountingStream extends OutputStream {
    int count;

    @Override
    public void write(int value) {
      count++;
    }
  }

  @NeverIrrevocable
  @Test
  void clockIsRewound() throws Exception {
    var clock = new SteppingClock();
    assertThat(seenBeforeRollback(clock::millis)).isEqualTo(10L);
    assertThat(clock.next).isEqualTo(10);
  }

  @NeverIrrevocable
  @Test
  void subclassOfAValueIsNoValue() throws Exception {
    var watched = new WatchedDecimal();
    Callable<Object> use =
        () ->
            List.of(watched.abs().intValue(), BigDecimal.TEN.compareTo(watched), watched.looks > 1);

    assertThat(seenBeforeRollback(use)).isEqualTo(List.of(1, 1, true));
    assertThat(watched.looks).isZero();
  }

  @NeverIrrevocable
  @Test
  void inheritedBulkWriteIsUndone() throws Exception {
    var stream = new CountingStream();
    rollBack(() -> stream.write(new byte[5]));
    commit(() -> stream.write(new byte[2]));
    assertThat(stream.count).isEqualTo(2);
  }

  @NeverIrrevocable
  @Test
  void bytesOfABitSetIgnoreItsOverrides() throws Exception {
    BitSet bits =
        new BitSet() {
          private static final long serialVersionUID = 1;

          @Override
          public int length() {
            return 0;
          }
        };
    bits.set(9);
    assertThat(atomically(bits::toByteArray)).containsExactly(0, 2);
  }

  @NeverIrrevocable
  @Test
  void inheritableThreadLocalGetsItsValueBack() throws Exception {
    ThreadLocal<String> variable = atomically(InheritableThreadLocal::new);
    variable.set("kept");
    rollBack(() -> variable.set("undone"));
    assertThat(variable.get()).isEqualTo("kept");
    rollBack(variable::remove);
    assertThat(variable.get()).isEqualTo("kept");
  }

  @Optimistic
  @Test
  void nameOfAZoneConflictsWithItsRenaming() throws Exception {
    TimeZone zone = TimeZone.getTimeZone("Europe/Paris");
    Tracking.assertReadIsTracked(
        () -> zone.getDisplayName(Locale.US), () -> zone.setID("Asia/Tokyo"));
  }
}
