package io.optimist.stm.internal.checker;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The forms that input takes, good and bad, and the options. */
class InputTest {
  private static final String COUNTER =
      """
      package acme;
      public class Counter {
        protected int count;
        @io.optimist.stm.Atomic public void add() { count++; }
        public int get() { return count; }
      }
      """;

  @TempDir static Path shared;
  private static Path classes;
  private static Path classFile;

  @TempDir Path folder;

  @BeforeAll
  static void compile() throws Exception {
    classes = Sources.compile("Counter", COUNTER, shared);
    classFile = classes.resolve("acme/Counter.class");
  }

  @Test
  void folderJarAndClassFileGiveTheSameFinding() throws Exception {
    var finding =
        new Finding(
            "acme/Counter.java",
            5,
            "outside-access",
            "Reads Counter.count outside a transaction, though transactions write it. It can see a value that is half"
                + " written or never committed. Mark Counter.get() @Atomic, or wrap the use in Stm.atomic.");
    Path jar = Sources.jar(folder.resolve("counter.jar"), classes);

    assertThat(check(classes)).containsExactly(finding);
    assertThat(check(classFile)).containsExactly(finding);
    assertThat(check(jar)).containsExactly(finding);
    assertThat(check(jar, classes)).containsExactly(finding);
  }

  @Test
  void classPathIsConsultedAndNotChecked() throws Exception {
    String text =
        """
        class Double extends acme.Counter {
          @Override public void add() { super.add(); super.add(); }
        }
        class Peeking extends acme.Counter {
          int peek() { return count; }
          int ask() { return get(); }
        }
        """;
    Path user =
        Sources.compile("User", text, folder, "-cp", Sources.API + File.pathSeparator + classes);

    assertThat(check(user)).isEmpty();
    assertThat(Sources.linesAndRules(Checker.check(List.of(user), List.of(classes))))
        .containsExactly("2 override-not-atomic", "5 outside-access", "6 outside-access");
  }

  @Test
  void classWithoutDebugInformationIsReportedByMethod() throws Exception {
    assertThat(check(Sources.compile("Counter", COUNTER, folder, "-g:none")))
        .singleElement()
        .satisfies(
            finding -> {
              assertThat(finding.file()).isEqualTo("acme/Counter.java");
              assertThat(finding.line()).isZero();
              assertThat(finding.message())
                  .startsWith("In Counter.get(), compiled without line numbers: Reads");
            });
  }

  @Test
  void classOfJava25IsReadAndAFutureOneRefused() throws Exception {
    byte[] bytes = Files.readAllBytes(classFile);
    bytes[7] = 69;
    assertThat(check(Files.write(folder.resolve("Counter.class"), bytes))).hasSize(1);
    bytes[7] = 124;
    assertRefused(
        Files.write(folder.resolve("Counter.class"), bytes),
        "compiled for Java 80, which is too new; compile for an earlier release");
  }

  @Test
  void badInputIsNamedInOneLine() throws Exception {
    assertRefused(folder.resolve("absent"), "no such file or folder");
    assertRefused(folder, "holds no class files");
    assertRefused(
        shared.resolve("Counter.java"), "a source file; compile it, and give the classes");
    assertRefused(
        Files.writeString(folder.resolve("text.jar"), "text"), "not a jar, or a damaged one");
    assertRefused(Files.writeString(folder.resolve("Empty.class"), ""), "not a class file");
    assertRefused(
        Files.write(folder.resolve("Cut.class"), Arrays.copyOf(Files.readAllBytes(classFile), 99)),
        "damaged class file");
    assertThatThrownBy(() -> Checker.check(List.of(classes), List.of(Path.of("absent.jar"))))
        .hasMessage("absent.jar: no such file or folder");
  }

  @Test
  void anyDamageIsCheckedOrRefused() throws Exception {
    Path program = Sources.compile(Sources.PROGRAMS.resolve("Threads.java"), folder);
    Path victim = program.resolve("Threads.class");
    byte[] sound = Files.readAllBytes(victim);
    var random = new SplittableRandom(1);
    int refused = 0;
    for (int round = Integer.getInteger("damage.rounds", 60); round > 0; round--) {
      byte[] bytes = sound.clone();
      bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
      try {
        check(Files.write(victim, bytes));
      } catch (BadInputException e) {
        assertThat(e.getMessage()).startsWith(victim + ": ").hasLineCount(1);
        refused++;
      }
    }
    assertThat(refused).isPositive();
  }

  @ParameterizedTest
  @CsvSource({
    "outside-access, 0", "*:Counter.java, 0", "outside-access:acme/*:5, 0",
    "runs-alone, 1", "*:ounter.java, 1", "outside-access:Counter.java:4, 1"
  })
  void suppressionNamesRuleFileAndLine(String suppression, int left) throws Exception {
    var options = new Options(List.of(), List.of(), List.of(), List.of(suppression));

    assertThat(Checker.check(List.of(classes), List.of(), options)).hasSize(left);
  }

  @Test
  void patternsMarkMembersAsTheAgentsSettingsDo() throws Exception {
    List<String> none = List.of();
    Path foreign =
        Sources.compile("Counter", COUNTER.replace("io.optimist.stm.Atomic", "Deprecated"), folder);

    assertThat(
            Checker.check(
                List.of(classes), List.of(), new Options(List.of("acme.*#get"), none, none, none)))
        .isEmpty();
    assertThat(
            Checker.check(
                List.of(classes), List.of(), new Options(none, none, List.of("*#count"), none)))
        .isEmpty();
    assertThat(check(foreign)).isEmpty();
    assertThat(
            Checker.check(
                List.of(foreign),
                List.of(),
                new Options(none, List.of("java.lang.Deprecated"), none, none)))
        .hasSize(1);
    assertThatThrownBy(
            () ->
                Checker.check(
                    List.of(classes),
                    List.of(),
                    new Options(List.of("acme.Counter.get"), none, none, none)))
        .hasMessageStartingWith("malformed pattern 'acme.Counter.get'");
    assertThatThrownBy(
            () ->
                Checker.check(
                    List.of(classes), List.of(), new Options(none, none, none, List.of("outside"))))
        .hasMessageStartingWith("no rule is named 'outside'");
  }

  private static List<Finding> check(Path... inputs) throws BadInputException {
    return Checker.check(List.of(inputs), List.of());
  }

  private static void assertRefused(Path input, String problem) {
    assertThatThrownBy(() -> check(input))
        .isInstanceOf(BadInputException.class)
        .hasMessage(input + ": " + problem);
  }
}
