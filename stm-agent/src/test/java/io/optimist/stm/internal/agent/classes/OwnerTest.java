package io.optimist.stm.internal.agent.classes;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OwnerTest {
  @ParameterizedTest
  @CsvSource({
    "Main, ''",
    "shop.Main, shop",
    "shop.model.Order, shop",
    "app.model.Order, app",
    "com.Main, com",
    "com.acme.Main, com.acme",
    "com.acme.shop.model.Order, com.acme",
    "ch.qos.logback.Logger, ch.qos",
    "io.github.Main, io.github",
    "io.github.author.tool.Main, io.github.author",
    "uk.co.firm.Main, uk.co.firm"
  })
  void namespaceIsTheAuthorsPartOfTheName(String name, String namespace) {
    assertThat(Owner.namespaceOf(name)).isEqualTo(namespace);
  }
}
