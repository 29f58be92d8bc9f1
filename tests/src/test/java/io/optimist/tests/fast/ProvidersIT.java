package io.optimist.tests.fast;

import static org.assertj.core.api.Assertions.assertThat;

import io.optimist.stm.Atomic;
import io.optimist.tests.harness.Jvm;
import io.optimist.tests.harness.Outcome;
import io.optimist.tests.harness.OwnJvm;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.zone.ZoneRules;
import java.time.zone.ZoneRulesProvider;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

/** An atomic method that the JDK reaches through a service provider joins the transaction. */
@OwnJvm
class ProvidersIT {
  @Test
  void itsWritesAreUndoneWithThoseOfAFastReader() throws Exception {
    Outcome outcome = Jvm.withAgent().options("-Dstm.internal.phase=fast").run(Zones.class);
    assertThat(outcome.out().strip())
        .as(outcome.err())
        .isEqualTo("0 after throws, 20 after returns");
  }

  /** Gives rules that may not be cached, and counts how often it is asked. */
  static final class Zones extends ZoneRulesProvider {
    private static final String ID = "Test/Zone";
    private static int asked;

    @SuppressWarnings("InvalidZoneId") // It is registered first.
    public static void main(String[] arguments) {
      registerProvider(new Zones());
      ZoneId zone = ZoneId.of(ID);
      asked = 0;
      for (int i = 0; i < 20; i++) {
        try {
          resumeFastPhase();
          hour(zone, true);
        } catch (IllegalStateException expected) {
          // It has undone the count.
        }
      }
      System.out.print(asked + " after throws, ");
      for (int i = 0; i < 20; i++) {
        resumeFastPhase();
        hour(zone, false);
      }
      System.out.println(asked + " after returns");
    }

    @Atomic
    private static int hour(ZoneId zone, boolean fails) {
      int hour = Instant.EPOCH.atZone(zone).getHour();
      if (fails) {
        throw new IllegalStateException();
      }
      return hour;
    }

    /** The first call after a tracked one holds the lock in any case. */
    @Atomic
    private static void resumeFastPhase() {}

    @Atomic
    private static void count() {
      asked++;
    }

    @Override
    protected Set<String> provideZoneIds() {
      return Set.of(ID);
    }

    @Override
    protected ZoneRules provideRules(String id, boolean forCaching) {
      count();
      return forCaching ? null : ZoneOffset.UTC.getRules();
    }

    @Override
    protected NavigableMap<String, ZoneRules> provideVersions(String id) {
      return new TreeMap<>();
    }
  }
}
