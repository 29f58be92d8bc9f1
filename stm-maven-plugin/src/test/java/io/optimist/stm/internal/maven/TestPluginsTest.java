package io.optimist.stm.internal.maven;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.StringReader;
import java.util.List;
import java.util.Properties;
import org.apache.maven.model.Plugin;
import org.apache.maven.model.PluginExecution;
import org.codehaus.plexus.util.xml.Xpp3DomBuilder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TestPluginsTest {
  private final Properties properties = new Properties();

  private void check(String configuration, String... exempt) throws Exception {
    var execution = new PluginExecution();
    execution.setId("slow");
    execution.addGoal("integration-test");
    execution.setConfiguration(
        Xpp3DomBuilder.build(new StringReader("<c>" + configuration + "</c>")));
    var failsafe = new Plugin();
    failsafe.setArtifactId("maven-failsafe-plugin");
    failsafe.addExecution(execution);
    TestPlugins.requireAgentReaches(List.of(failsafe), properties, List.of(exempt));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "<argLine/>",
        "<argLine>-ea @{argLine}</argLine>",
        "<argLine>${argLine} -ea</argLine>",
        "<argLine>-javaagent:lib/stm-agent.jar</argLine>",
        "<argLine>-ea</argLine><skip>true</skip>",
        "<forkCount>2</forkCount>"
      })
  void configurationThatLosesNothingPasses(String configuration) {
    assertThatCode(() -> check(configuration)).doesNotThrowAnyException();
  }

  @ParameterizedTest
  @CsvSource({
    "<argLine>-ea</argLine>, @{argLine}",
    "<argLine>@{jacocoArgLine}</argLine>, @{argLine}",
    "<forkCount>0</forkCount>, 1 or more"
  })
  void configurationThatDropsTheAgentFailsUnlessExempt(String configuration, String fix) {
    assertThatThrownBy(() -> check(configuration))
        .hasMessageContainingAll("maven-failsafe-plugin", fix, "<withoutAgent>slow<");
    assertThatCode(() -> check(configuration, "slow")).doesNotThrowAnyException();
  }

  @Test
  void forkCountMayBeAProperty() {
    properties.setProperty("forkCount", "0");

    assertThatThrownBy(() -> check("")).hasMessageContaining("forkCount");
  }
}
