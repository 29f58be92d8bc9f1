package io.optimist.tests.jdk;

import static io.optimist.tests.harness.Transactions.atomically;
import static io.optimist.tests.harness.Transactions.rollBack;
import static io.optimist.tests.harness.Transactions.seenBeforeRollback;
import static org.assertj.core.api.Assertions.assertThat;

import io.optimist.tests.harness.Cell;
import io.optimist.tests.harness.Counts;
import io.optimist.tests.harness.NeverIrrevocable;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.SoftReference;
import java.lang.ref.WeakReference;
import java.util.Calendar;
import java.util.Date;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Scanner;
import java.util.SimpleTimeZone;
import java.util.TimeZone;
import java.util.WeakHashMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** State that the JDK shares with the collector or with all threads is never left half undone. */
class JdkStateIT {
  enum Lazy {
    ONLY;

    static {
      INITIALISED.value++;
    }
  }

  private static final Cell INITIALISED = new Cell();

  @Test
  void changingTheDefaultLocaleIsAnEffect() throws Exception {
    Locale before = Locale.getDefault(Locale.Category.FORMAT);
    try {
      Counts counts =
          Counts.during(
              () -> rollBack(() -> Locale.setDefault(Locale.Category.FORMAT, Locale.KOREA)));
      assertThat(counts.irrevocable()).isOne();
      assertThat(Locale.getDefault(Locale.Category.FORMAT)).isEqualTo(Locale.KOREA);
    } finally {
      Locale.setDefault(Locale.Category.FORMAT, before);
    }
  }

  @Test
  void changingTheDefaultZoneIsUndone() throws Exception {
    TimeZone before = TimeZone.getDefault();
    rollBack(() -> TimeZone.setDefault(new SimpleTimeZone(1_000, "Own")));
    assertThat(TimeZone.getDefault()).isEqualTo(before);
  }

  @Test
  void weakMapStillDropsAnEntryAfterAnUndoneLook() throws Exception {
    Map<String, Integer> map = new WeakHashMap<>(Map.of("gone", 1));
    // An entry is the weak reference to its key, so this does what the collector would.
    ((Reference<?>) map.entrySet().iterator().next()).enqueue();

    assertThat(seenBeforeRollback(map::size)).isEqualTo(0);
    assertThat(map.size()).isZero();
  }

  @Test
  void takenReferencesAreQueuedAgainByAThrowOnly() throws Exception {
    var queue = new ReferenceQueue<Object>();
    var reference = new WeakReference<Object>("referent", queue);
    reference.enqueue();

    assertThat(seenBeforeRollback(queue::poll)).isSameAs(reference);
    assertThat(seenBeforeRollback(() -> queue.remove(1))).isSameAs(reference);
    assertThat((Object) atomically(queue::poll)).isSameAs(reference);
    assertThat(queue.poll()).isNull();
  }

  @NeverIrrevocable
  @Test
  void softReferencesAreHarmless() throws Exception {
    assertThat(atomically(() -> new SoftReference<>("constant").get())).isEqualTo("constant");
  }

  @NeverIrrevocable
  @Test
  void lookingUpAConstantInitialisesItsEnumForGood() throws Exception {
    assertThat(seenBeforeRollback(() -> Enum.valueOf(Lazy.class, "ONLY"))).hasToString("ONLY");
    assertThat(INITIALISED.value).isOne();
    assertThat(atomically(String.class::getEnumConstants)).isNull();
  }

  @NeverIrrevocable
  @Test
  @SuppressWarnings({"deprecation", "JavaUtilDate", "DateChecker"}) // The way to Julian dates.
  void dateFromAnUndoneTransactionKeepsItsCalendar() throws Exception {
    Object date =
        seenBeforeRollback(
            () -> {
              var old = new Date(-500, Calendar.FEBRUARY, 28);
              old.setDate(29); // 1400 is a leap year only by the Julian rule.
              return old;
            });
    assertThat(((Date) date).getDate()).isEqualTo(29);
  }

  @Test
  void scannerStaysInStepWithItsBuffer() throws Exception {
    var scanner =
        new Scanner(
            IntStream.range(0, 1_000).mapToObj(Integer::toString).collect(Collectors.joining(" ")));
    rollBack(
        () -> {
          for (int i = 0; i < 600; i++) {
            scanner.next();
          }
        });
    assertThat(scanner.next()).isEqualTo("600");
  }

  @Test
  void sharedRandomDoesNotRepeatAGaussian() throws Exception {
    var random = new Random(1);
    random.nextGaussian();
    assertThat(seenBeforeRollback(random::nextGaussian)).isNotEqualTo(random.nextGaussian());
  }
}
