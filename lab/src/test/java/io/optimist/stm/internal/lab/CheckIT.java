package io.optimist.stm.internal.lab;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code stm check}: its formats and its exit status. The checker's module tests the rules. */
class CheckIT {
  @TempDir static Path classes;
  @TempDir Path folder;

  @BeforeAll
  static void compile() throws Exception {
    String text =
        """
        class Counter {
          int count;
          @io.optimist.stm.Atomic void add() { count++; }
          int get() { return count; }
        }
        """;
    String source = Files.writeString(classes.resolve("Counter.java"), text).toString();
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, "-proc:none", "-cp", "../stm-core/target/classes", source))
        .isZero();
  }

  @Test
  void textHasALineForEachFinding() throws Exception {
    Outcome outcome = Outcome.ofStm(folder, "", "check", classes.toString());

    assertThat(outcome.status()).isEqualTo(1);
    assertThat(outcome.out())
        .matches("Counter.java:4: outside-access: Reads Counter.count .*\\R1 finding.\\R");
  }

  @Test
  void jsonListsTheFindings() throws Exception {
    Outcome outcome = Outcome.ofStm(folder, "", "check", "--format", "json", classes.toString());

    JsonNode finding = new JsonMapper().readTree(outcome.out()).at("/findings/0");
    assertThat(finding.fieldNames())
        .toIterable()
        .containsExactly("file", "line", "rule", "message");
    assertThat(finding.get("line").intValue()).isEqualTo(4);
  }

  @Test
  void sarifPlacesTheFindingBelowTheSourceRoot() throws Exception {
    Outcome outcome =
        Outcome.ofStm(
            folder, "", "check", "--format=sarif", "--source-root=my src/", classes.toString());

    JsonNode run = new JsonMapper().readTree(outcome.out()).at("/runs/0");
    assertThat(run.at("/tool/driver/rules")).hasSize(5);
    assertThat(run.at("/results/0/ruleId").asText()).isEqualTo("outside-access");
    JsonNode location = run.at("/results/0/locations/0/physicalLocation");
    assertThat(location.at("/artifactLocation/uri").asText()).isEqualTo("my%20src/Counter.java");
    assertThat(location.at("/region/startLine").intValue()).isEqualTo(4);
  }

  @Test
  void suppressedFindingDoesNotFail() throws Exception {
    Outcome outcome =
        Outcome.ofStm(
            folder, "", "check", "--suppress", "runs-alone,*:Counter.java:4", classes.toString());

    assertThat(outcome).isEqualTo(new Outcome(0, "No findings." + System.lineSeparator(), ""));
  }

  @Test
  void badInputGetsOneLine() throws Exception {
    Outcome outcome = Outcome.ofStm(folder, "", "check", "-cp", "absent.jar", classes.toString());

    assertThat(outcome)
        .isEqualTo(
            new Outcome(2, "", "stm: absent.jar: no such file or folder" + System.lineSeparator()));
  }
}
