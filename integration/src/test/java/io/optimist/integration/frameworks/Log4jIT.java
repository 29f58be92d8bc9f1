package io.optimist.integration.frameworks;

import static org.assertj.core.api.Assertions.assertThat;

import io.optimist.stm.Atomic;
import io.optimist.tests.harness.Jvm;
import org.apache.logging.log4j.LogManager;
import org.junit.jupiter.api.Test;

class Log4jIT {
  static final class Order {
    Order() {
      LogManager.getLogger().error("made");
    }

    @Atomic
    static Order place() {
      LogManager.getLogger().error("placing");
      return new Order();
    }

    public static void main(String[] args) {
      place();
    }
  }

  @Test
  void loggerAndLocationAreTheCallers() throws Exception {
    String configuration = getClass().getResource("/log4j/callers.properties").toString();
    String logger = Order.class.getCanonicalName();
    String type = Order.class.getName();

    assertThat(
            Jvm.withAgent()
                .options("-Dlog4j2.configurationFile=" + configuration)
                .run(Order.class)
                .cleanOutput())
        .containsExactly(
            logger + " " + type + "#place placing", logger + " " + type + "#<init> made");
  }
}
