package io.optimist.integration.frameworks;

import static org.assertj.core.api.Assertions.assertThat;

import groovy.lang.GroovyCodeSource;
import groovy.lang.GroovyShell;
import io.optimist.tests.harness.Jvm;
import java.util.List;
import org.codehaus.groovy.control.CompilerConfiguration;
import org.junit.jupiter.api.Test;

/**
 * Dynamic Groovy, dispatched through {@code invokedynamic} and then through its older call sites.
 */
class GroovyIT {
  static final class Script {
    public static void main(String[] args) throws Exception {
      for (boolean indy : List.of(true, false)) {
        var configuration = new CompilerConfiguration();
        configuration.getOptimizationOptions().put(CompilerConfiguration.INVOKEDYNAMIC, indy);
        var shell = new GroovyShell(configuration);
        shell
            .getClassLoader()
            .parseClass(new GroovyCodeSource(Script.class.getResource("/groovy/Library.groovy")));
        shell.evaluate(Script.class.getResource("/groovy/Shop.groovy").toURI());
      }
    }
  }

  /** The script prints each operation that a throw treats otherwise than its table says. */
  @Test
  void targetsAreUndoneOrStayAsIfCalledDirectly() throws Exception {
    assertThat(Jvm.withAgent().options("-XX:TieredStopAtLevel=1").run(Script.class).output())
        .containsExactly("51 undone, 4 staying", "51 undone, 4 staying");
  }
}
