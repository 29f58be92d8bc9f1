package io.optimist.integration.libraries;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.LoggerContext;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.optimist.stm.Stm;
import io.optimist.tests.harness.Jvm;
import java.util.function.Supplier;
import org.apache.logging.log4j.LogManager;
import org.junit.jupiter.api.Test;
import scala.collection.immutable.List$;

/** Calls that only read what a library shares between threads leave a transaction revocable. */
class LibraryReadsIT {
  @Test
  void quietLoggersACacheAndAFence() throws Exception {
    assertThat(Jvm.withAgent().run(Program.class).cleanOutput())
        .containsExactly("Logback false 0", "Log4j false 0", "Caffeine 3 0", "Scala tea 0");
  }

  static final class Program {
    public static void main(String[] args) {
      var logback = new LoggerContext().getLogger("till");
      logback.setLevel(Level.INFO);
      show(
          "Logback",
          () -> {
            logback.debug("paid {}", 3);
            return logback.isTraceEnabled();
          });
      var log4j = LogManager.getLogger("till");
      show(
          "Log4j",
          () -> {
            log4j.debug("paid {}", 3);
            log4j.trace(() -> "paid");
            return log4j.isDebugEnabled();
          });
      Cache<String, Integer> prices = Caffeine.newBuilder().build();
      prices.put("tea", 3);
      show("Caffeine", () -> prices.getIfPresent("tea"));
      show("Scala", () -> List$.MODULE$.<String>empty().$colon$colon("tea").head());
    }

    private static void show(String name, Supplier<Object> read) {
      Object answer = Stm.atomic(read);
      System.out.println(name + " " + answer + " " + Stm.stats().irrevocable());
    }
  }
}
