package io.optimist.tests.effects;

import static io.optimist.tests.harness.Transactions.commit;
import static org.assertj.core.api.Assertions.assertThat;

import io.optimist.tests.harness.Body;
import io.optimist.tests.harness.Cell;
import io.optimist.tests.harness.Counts;
import io.optimist.tests.harness.Intruder;
import io.optimist.tests.harness.NeverIrrevocable;
import io.optimist.tests.harness.Optimistic;
import io.optimist.tests.harness.Probe;
import io.optimist.tests.harness.Race;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Date;
import java.util.List;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The times that transactions read are in commit order. */
@NeverIrrevocable
@SuppressWarnings("JavaUtilDate") // It is one of the clocks.
class ClocksIT {
  private final Intruder intruder = new Intruder();
  private final List<Long> times = new ArrayList<>();
  private final Cell stamp = new Cell();

  static Stream<Named<LongSupplier>> clocks() {
    return Stream.of(
        Named.of("nanoTime", System::nanoTime),
        Named.of("currentTimeMillis", () -> System.currentTimeMillis()),
        Named.of("Instant", () -> Instant.now().toEpochMilli()),
        Named.of("Clock", Clock.systemUTC()::millis),
        Named.of("an offset clock", Clock.offset(Clock.systemUTC(), Duration.ofDays(1))::millis),
        Named.of(
            "LocalDateTime",
            () -> LocalDateTime.now(ZoneOffset.UTC).toInstant(ZoneOffset.UTC).toEpochMilli()),
        Named.of("Date", () -> new Date().getTime()));
  }

  @Optimistic
  @ParameterizedTest
  @MethodSource("clocks")
  void overtakenWriterReadsTheTimeAgain(LongSupplier clock) throws Exception {
    overtakeWith(clock, () -> times.add(clock.getAsLong()));
    commit(
        () -> {
          long now = clock.getAsLong();
          intruder.strike();
          times.add(now);
        });
    assertThat(times).hasSize(2).isSorted();
  }

  @Optimistic
  @Test
  void writeIsNotStampedBeforeAReaderThatMissedIt() throws Exception {
    var audited = new Probe();
    overtakeWith(System::nanoTime, () -> audited.see(stamp.value + System.nanoTime()));
    commit(
        () -> {
          long now = System.nanoTime();
          intruder.strike();
          stamp.value = now;
        });
    assertThat(stamp.value).isGreaterThan((long) audited.seen().get(0));
  }

  @Optimistic
  @Test
  void noAttemptSeesAStampFromItsFuture() throws Exception {
    var ages = new Probe();
    overtakeWith(System::nanoTime, () -> stamp.value = System.nanoTime());
    commit(
        () -> {
          long now = System.nanoTime();
          intruder.strike();
          ages.see(now - stamp.value);
        });
    assertThat(ages.seen()).isNotEmpty().allMatch(age -> (long) age >= 0);
  }

  @Optimistic
  @Test
  void commitThatReadNoClockOvertakesNobody() throws Exception {
    intruder.arm(() -> commit(() -> stamp.value++));
    Counts counts =
        Counts.during(
            () ->
                commit(
                    () -> {
                      long now = System.nanoTime();
                      intruder.strike();
                      times.add(now + stamp.value);
                    }));
    assertThat(counts.aborts()).isZero();
  }

  @Test
  void manyThreadsAppendInOrder() {
    Race.repeat(
        3_000,
        (id, random) ->
            commit(
                () -> {
                  long now = System.nanoTime();
                  times.add(now);
                }));
    assertThat(times).hasSize(3_000 * Race.THREADS).isSorted();
  }

  private void overtakeWith(LongSupplier clock, Body transaction) {
    intruder.arm(
        () -> {
          for (long start = clock.getAsLong(); clock.getAsLong() == start; ) {
            Race.pause();
          }
          commit(transaction);
        });
  }
}
