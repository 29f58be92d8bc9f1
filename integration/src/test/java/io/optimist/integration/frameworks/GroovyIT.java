package io.optimist.integration.frameworks;

import static org.assertj.core.api.Assertions.assertThat;

import groovy.lang.GroovyShell;
import io.optimist.tests.harness.Jvm;
import java.util.List;
import java.util.stream.Stream;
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
        // An older site links and dispatches in one library call, which takes locks and so stays.
        shell.setVariable("linkedBeforehand", indy ? List.of() : List.of("list", "map", "array"));
        shell.evaluate(Script.class.getResource("/groovy/Shop.groovy").toURI());
      }
    }
  }

  @Test
  void dynamicWritesAreUndone() throws Exception {
    List<String> each =
        List.of(
            "method: undone true, then 3 nobody [] [:] 0 0",
            "property: undone true, then 5 Ann [] [:] 0 0",
            "field: undone true, then 6 nobody [] [:] 0 0",
            "static field: undone true, then 5 nobody [] [:] 0 3",
            "list: undone true, then 5 nobody [new] [:] 0 0",
            "map: undone true, then 5 nobody [] [tea:4] 0 0",
            "array: undone true, then 5 nobody [] [:] 9 0",
            "closure: undone true, then 2 nobody [] [:] 0 0",
            "computed name: undone true, then 4 nobody [] [:] 0 0",
            "missing method: undone true, then 5 bob [] [:] 0 0");

    assertThat(Jvm.withAgent().options("-XX:TieredStopAtLevel=1").run(Script.class).output())
        .isEqualTo(Stream.concat(each.stream(), each.stream()).toList());
  }
}
