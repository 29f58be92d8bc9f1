package io.optimist.stm.internal.lab.schedules.file;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.optimist.stm.internal.lab.schedules.model.Refusal;
import io.optimist.stm.internal.lab.schedules.model.Script;
import io.optimist.stm.internal.lab.schedules.model.Step;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ScriptParserTest {
  private static final String PLAIN =
      """
      version 1
      initial -1 3
      A = insert(2)
      B = remove(3)
      A read 2
      B finish
      A write
      """;

  @TempDir Path folder;

  @Test
  void readsAScenarioAndItsSteps() {
    Script script = parse(PLAIN);

    assertThat(script.scenario()).hasToString("insert(2), remove(3) on {-1, 3}");
    assertThat(script.lines())
        .containsExactly(
            new Script.Line(5, 0, Step.Kind.READ, 2),
            new Script.Line(6, 1, null, 1),
            new Script.Line(7, 0, Step.Kind.WRITE, 1));
  }

  @Test
  @SuppressWarnings("StringConcatToTextBlock") // The escapes show each odd space.
  void caseSpacingAndCommentsMakeNoDifference() {
    String untidy =
        "VERSION:1\r\n Initial={ \u22121,3 } # keys\r\nA=ADD ( 2 )\t\nB = Remove\u00a03\n"
            + "a:READ\t 2\r  b   FINISH\u200b\nA write\n\n  \n";

    assertThat(parse(untidy)).isEqualTo(parse(PLAIN));
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
  void theEncodingMakesNoDifference(String encoding) throws IOException {
    for (String mark : List.of("", "\ufeff")) {
      Path file = folder.resolve("my.schedule");
      Files.writeString(file, mark + PLAIN.replace("\n", "\r\n"), Charset.forName(encoding));

      assertThat(ScriptParser.read(file))
          .isEqualTo(ScriptParser.parse("my", file.toString(), PLAIN));
    }
  }

  @Test
  void aLegacyEncodingMattersOnlyOutsideComments() throws IOException {
    Path file = folder.resolve("old");
    Files.writeString(file, PLAIN + "# caf\u00e9", StandardCharsets.ISO_8859_1);
    assertThat(ScriptParser.read(file).lines()).hasSize(3);

    Files.writeString(file, PLAIN + "\u00e9 = insert(1)", StandardCharsets.ISO_8859_1);
    assertThatThrownBy(() -> ScriptParser.read(file)).hasMessageContainingAll("line 8", "UTF-8");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          version 2              | only 1 is known
          initial 4              | given twice
          a = contains(1)        | 'a' is declared twice
          C = push(1)            | 'push' is no operation
          C = insert(1.5)        | whole number that fits an int, not '1.5'
          C = insert(4294967296) | fits an int
          C read                 | 'C' is not declared
          A jump                 | 'jump' is no step
          A read 0               | 1 or more
          A finish 2             | only read and write take a count
          what is all this       | is not like
          """)
  void aMistakeGetsItsLineAndCause(String line, String cause) {
    assertThatThrownBy(() -> parse(PLAIN + "\n" + line))
        .isInstanceOf(Refusal.class)
        .hasMessageStartingWith("f, line 9: ")
        .hasMessageContaining(cause);
  }

  @Test
  void refusesWhatIsEmptyAmbiguousOrTooLarge() throws IOException {
    String six =
        Stream.of("A", "B", "C", "D", "E", "F").map(name -> name + "=add(1)\n").collect(joining());
    Path huge = Files.write(folder.resolve("huge"), new byte[(1 << 20) + 1]);

    assertThatThrownBy(() -> parse("# nothing")).hasMessageContaining("f has no steps");
    assertThatThrownBy(() -> parse("initial 1 1")).hasMessageContaining("a key twice");
    assertThatThrownBy(() -> parse(six)).hasMessageContainingAll("line 6", "the limit is 5");
    assertThatThrownBy(() -> parse("initial 1 2 3 4 5 6 7 8 9 10 11 12 13"))
        .hasMessageContaining("the limit is 12");
    assertThatThrownBy(() -> ScriptParser.read(huge)).hasMessageContaining("1,048,576 bytes");
    assertThatThrownBy(() -> ScriptParser.read(folder)).hasMessageContaining("is a folder");
    assertThatThrownBy(() -> ScriptParser.read(folder.resolve("x")))
        .hasMessageContaining("no such file");
  }

  private static Script parse(String text) {
    return ScriptParser.parse("my", "f", text);
  }
}
