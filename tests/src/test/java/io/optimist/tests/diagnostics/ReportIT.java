package io.optimist.tests.diagnostics;

import static org.assertj.core.api.Assertions.assertThat;

import io.optimist.tests.harness.OwnJvm;
import io.optimist.tests.harness.Policy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** The report's counts and reasons, as printed and on JMX. */
@OwnJvm
class ReportIT {
  @ParameterizedTest
  @EnumSource
  void rowsAddUpToTheStatistics(Policy policy) throws Exception {
    var run = ReportedRun.under(policy);
    String totals =
        "%d %d %d %d"
            .formatted(
                run.total("commits"),
                run.total("aborts"),
                run.total("relaxed"),
                run.total("irrevocable"));
    assertThat(run.out()).startsWith(policy.id(), totals);
    assertThat(run.items("Reported#", "commits")).containsExactly("2000");
    assertThat(run.item("Effects#fail", "attempts")).isEqualTo("1");
    assertThat(run.item("Effects#fail", "commits")).isEqualTo("0");
  }

  @ParameterizedTest
  @EnumSource
  void printsAtExitWhatTheBeanShows(Policy policy) throws Exception {
    var run = ReportedRun.under(policy);
    assertThat(run.out()).endsWith(run.printed().lines().toArray(String[]::new));
    assertThat(squeezed(run))
        .startsWith(
            "Optimist STM report, policy " + policy.id(),
            "",
            "attempts commits aborts relaxed irrevocable waits exceptions method")
        .contains("2 2 0 0 2 0 0 Effects#flush")
        .containsSequence("Effects#flush", "irrevocable 2 java.io.PrintStream#flush")
        .anyMatch(line -> line.contains(" 2,000 "));
  }

  @Test
  void printsTheReasonsUnderTheirMethod() throws Exception {
    assertThat(squeezed(ReportedRun.under(Policy.RELAXED)))
        .containsSequence(
            "Conflicts#readField",
            "aborted 2 STALE_READ",
            "contended 2 Conflicts$Box.value at " + line("Conflicts", "(long) hot.value);"),
            "not relaxed 2 it ran no loop that follows links, outside the JDK")
        .containsSubsequence("Conflicts#readField", "Conflicts#readStatic", "Chain#noLoop");
  }

  @Test
  void printsFiveFieldsAndLeavesTheRestToTheBean() throws Exception {
    var run = ReportedRun.under(Policy.PROGRESSIVE);
    assertThat(squeezed(run))
        .containsSequence(
            "contended 1 Conflicts$Wide.e at " + line("Conflicts", "wide.g);"),
            "contended and 2 more");
    assertThat(run.item("Conflicts#readWide", "contendedFields").split(",")).hasSize(7);
  }

  @ParameterizedTest
  @EnumSource
  void namesTheCallThatMadeAMethodIrrevocable(Policy policy) throws Exception {
    var run = ReportedRun.under(policy);
    assertThat(run.item("Effects#raiseFlag", "irrevocableCalls"))
        .isEqualTo("{a write to the volatile field Effects.flag=1}");
    assertThat(run.item("Effects#declared", "irrevocableCalls"))
        .isEqualTo("{@Atomic(irrevocable = true)=1}");
    for (String method : List.of("Effects#throughInner", "Effects#inHook")) {
      assertThat(run.item(method, "irrevocableCalls")).isEqualTo("{java.io.PrintStream#flush=1}");
    }
    assertThat(run.item("Effects#throughHook", "irrevocableCalls")).isEqualTo("{}");
  }

  @ParameterizedTest
  @EnumSource
  void blocksBelongToThePlaceThatRunsThem(Policy policy) throws Exception {
    var run = ReportedRun.under(policy);
    assertThat(run.items("Effects#blocks (block at line ", "commits")).containsExactly("2", "1");
    assertThat(run.items("Effects#flushingBlock (block at ", "irrevocable")).containsExactly("1");
    assertThat(run.printed()).doesNotContain("io.optimist.stm.internal", "io.optimist.stm.Stm#");
  }

  @ParameterizedTest
  @EnumSource(names = {"PROGRESSIVE", "ELASTIC", "RELAXED"})
  void namesTheContendedLocationAndNoOther(Policy policy) throws Exception {
    var run = ReportedRun.under(policy);
    assertLost(run, "Conflicts#readLocked", "LOCKED", "Conflicts$Box.value");
    assertLost(run, "Conflicts#outer", "STALE_READ", "Conflicts$Box.value");
    assertLost(run, "Conflicts#readCrowd", "STALE_READ", "Conflicts$Box.value");
    assertLost(run, "Conflicts#readStatic", "STALE_READ", "Conflicts.shared");
    assertLost(run, "Conflicts#readElement", "STALE_READ", "contents of Conflicts.slots");
    assertLost(run, "Conflicts#copyArray", "STALE_READ", "contents of Conflicts.slots");
    assertLost(run, "Conflicts#readLibrary", "STALE_READ", "contents of Conflicts.names");
  }

  @ParameterizedTest
  @CsvSource({
    "lookUp, Holders.stock",
    "iterate, Holders.stock",
    "throughHelper, Holders.stock",
    "inStatic, Holders.TOTALS",
    "nested, Holders.groups",
    "throughView, Holders.view",
    "inArgument, some java.util.HashMap"
  })
  void namesTheUsersFieldAndLineForAConflictInACollection(String method, String holder)
      throws Exception {
    for (Policy policy : List.of(Policy.PROGRESSIVE, Policy.ELASTIC, Policy.RELAXED)) {
      var run = ReportedRun.under(policy);

      assertThat(run.item("Holders#" + method, "contendedLines"))
          .isEqualTo("{contents of " + holder + " at " + line("Holders", "// " + method) + "=1}");
      assertThat(run.printed()).doesNotContain("HashMap$");
    }
  }

  @ParameterizedTest
  @EnumSource
  void countsWaitsAndExceptionsOfOutermostMethods(Policy policy) throws Exception {
    var run = ReportedRun.under(policy);

    assertThat(squeezed(run))
        .contains(
            "2 1 0 0 0 1 0 Endings#awaitTicket",
            "1 1 0 0 0 0 0 Endings#issue",
            "1 1 0 0 0 0 0 Endings#recover",
            "600 300 0 0 0 0 300 Endings#failOnOdd",
            "threw 300 java.io.IOException");
    assertThat(run.items("Endings#runAll (block", "waits")).containsExactly("1");
    assertThat(run.items("Endings#runAll (block", "exceptionsByClass"))
        .containsExactly("{io.optimist.stm.StmTimeoutException=1}");
  }

  @ParameterizedTest
  @EnumSource(names = {"ELASTIC", "RELAXED"})
  void namesWhatEndedARelaxedSearch(Policy policy) throws Exception {
    var run = ReportedRun.under(policy);
    assertLost(run, "Chain#overtaken", "STALE_WINDOW", "Chain$Node.next");
    assertLost(run, "Chain#outlived", "STALE_READ", "(the order of a searched list)");
  }

  @ParameterizedTest
  @EnumSource(names = {"ELASTIC", "RELAXED", "HAND_OVER_HAND"})
  void saysWhyAMethodDidNotRunRelaxed(Policy policy) throws Exception {
    var run = ReportedRun.under(policy);
    assertThat(run.item("Chain#search", "relaxed")).isEqualTo("1");
    assertThat(run.item("Chain#search", "notRelaxed")).isEqualTo("{}");
    assertNotRelaxed(run, "strictSearch", "it is @Atomic\\(strict = true\\)");
    assertNotRelaxed(run, "callsStrict", "the search ran inside a strict method");
    assertNotRelaxed(run, "noLoop", "it ran no loop that follows links, outside the JDK");
    assertNotRelaxed(run, "afterEffect", "it ran alone");
    assertNotRelaxed(run, "size", "the loop in Chain#count at line \\d+: it counts, at line \\d+");
    assertThat(run.item("Chain#sizeAgain", "notRelaxed"))
        .isEqualTo(run.item("Chain#size", "notRelaxed"));
    if (policy.relaxes()) {
      assertThat(run.item("Chain#searchAndWrite", "relaxed")).isEqualTo("1");
      assertNotRelaxed(run, "survivesSearch", "an earlier attempt threw .*");
    } else {
      assertNotRelaxed(run, "searchAndWrite", "it may write, .*");
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"PROGRESSIVE", "LOCK"})
  void saysOnceThatAStrictPolicyRelaxesNothing(Policy policy) throws Exception {
    var run = ReportedRun.under(policy);
    assertNotRelaxed(run, "search", "the policy relaxes nothing");
    assertThat(run.printed()).containsOnlyOnce("relaxes nothing").doesNotContain("not relaxed");
  }

  private static void assertLost(ReportedRun run, String method, String cause, String location) {
    assertThat(run.item(method, "abortsByCause")).as(method).isEqualTo("{" + cause + "=1}");
    assertThat(run.item(method, "contendedFields")).as(method).isEqualTo("{" + location + "=1}");
  }

  private static void assertNotRelaxed(ReportedRun run, String method, String reason) {
    assertThat(run.item("Chain#" + method, "relaxed")).as(method).isEqualTo("0");
    assertThat(run.item("Chain#" + method, "notRelaxed")).matches("\\{" + reason + "=1}");
  }

  /** Returns the place of the one line of a class in this package that ends as given. */
  private static String line(String type, String ending) throws IOException {
    List<String> lines =
        Files.readAllLines(Path.of("src/test/java/io/optimist/tests/diagnostics", type + ".java"));
    List<String> found = lines.stream().filter(line -> line.endsWith(ending)).toList();
    assertThat(found).hasSize(1);
    return type + ".java:" + (lines.indexOf(found.get(0)) + 1);
  }

  private static List<String> squeezed(ReportedRun run) {
    return run.printed().lines().map(line -> line.strip().replaceAll(" +", " ")).toList();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Confined   |
          Returning  | Exposures$Returning#first returns a node and is not private
          AsObject   | Exposures$AsObject#first returns a node
          Collecting | Exposures$Collecting#collect passes a node to add
          Supplying  | Exposures$Supplying#lambda
          Taking     | Exposures$Taking#adopt takes a node from other code
          Holding    | Exposures$Holding.last holds nodes and is not private
          Clearing   | Exposures$Clearing#detach may write to a node outside a transaction
          Deferring  | may write to a node outside a transaction
          Pooling    | the list reuses its nodes
          Reflected  | a transaction has reached a node by reflection
          """)
  void saysWhyASearchMayNotPassRemovedNodes(String list, String why) throws Exception {
    String method = "Exposures$" + list + "#reaches";
    ReportedRun run = ReportedRun.under(Policy.RELAXED);

    if (why == null) {
      assertThat(run.item(method, "exposedNodes")).isEqualTo("{}");
    } else {
      assertThat(run.item(method, "exposedNodes")).contains(why).endsWith("=1}");
      assertThat(run.printed()).contains(why);
    }
    assertThat(ReportedRun.under(Policy.ELASTIC).item(method, "exposedNodes")).isEqualTo("{}");
  }
}
