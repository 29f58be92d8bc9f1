package io.optimist.stm.internal.maven;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.util.Map;
import java.util.Properties;
import org.codehaus.plexus.util.cli.CommandLineUtils;
import org.junit.jupiter.api.Test;

class AgentOptionsTest {
  private final Properties properties = new Properties();

  @Test
  void optionsSurviveBeingSplit() throws Exception {
    var agent = new File("O'Neil's \"own\" folder", "stm-agent.jar");
    properties.putAll(
        Map.of(
            "stm.atomic",
            "a.B#c,\n a.B#d",
            "stm.version",
            "1",
            "stm.check.skip",
            "true",
            "other",
            "x"));

    assertThat(CommandLineUtils.translateCommandline(AgentOptions.of(agent, properties)))
        .containsExactly("-Dstm.atomic=a.B#c,\n a.B#d", "-javaagent:" + agent);
  }

  @Test
  void optionsComeLastAndOnce() {
    properties.setProperty("argLine", "-Xmx1g");

    AgentOptions.appendTo(properties, "argLine", "-javaagent:a.jar");
    AgentOptions.appendTo(properties, "argLine", "-javaagent:a.jar");

    assertThat(properties).containsEntry("argLine", "-Xmx1g -javaagent:a.jar");
  }
}
