package io.optimist.stm.internal.checker;

import static java.util.Objects.requireNonNull;

import io.optimist.stm.internal.checker.model.Analysis;
import io.optimist.stm.internal.checker.program.Markers;
import io.optimist.stm.internal.checker.program.Program;
import io.optimist.stm.internal.checker.program.Roles;
import io.optimist.stm.internal.checker.program.UnreadableException;
import io.optimist.stm.internal.checker.rules.Inspection;
import io.optimist.stm.internal.checker.rules.Rule;
import io.optimist.stm.internal.checker.rules.Violation;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Finds mistakes in the use of transactions. It reads class files, and runs none of them. */
public final class Checker {
  private static final Comparator<Finding> ORDER =
      Comparator.comparing(Finding::file)
          .thenComparingInt(Finding::line)
          .thenComparing(Finding::rule)
          .thenComparing(finding -> finding.line() == 0 ? finding.message() : "");

  private Checker() {}

  /** Returns the name of each rule, with a sentence on what breaks it. */
  public static Map<String, String> rules() {
    Map<String, String> rules = new LinkedHashMap<>();
    Arrays.stream(Rule.values()).forEach(rule -> rules.put(rule.id(), rule.summary()));
    return rules;
  }

  /**
   * Returns the findings, ordered by file and line.
   *
   * @param inputs the folders, jars and class files to check
   * @param classPath the folders and jars that they depend on, which are consulted but not checked
   * @throws BadInputException if a path is missing or damaged, or an input holds no class
   */
  public static List<Finding> check(List<Path> inputs, List<Path> classPath)
      throws BadInputException {
    return check(inputs, classPath, Options.NONE);
  }

  /** Acts as {@link #check(List, List)}, and also refuses a malformed option. */
  public static List<Finding> check(List<Path> inputs, List<Path> classPath, Options options)
      throws BadInputException {
    List<Suppression> suppressions = new ArrayList<>();
    for (String text : options.suppress()) {
      suppressions.add(Suppression.parse(text));
    }
    try (Program program = new Program(markers(options))) {
      inputs.forEach(program::addInput);
      classPath.forEach(program::addDependency);
      Set<Finding> findings = inspect(program);
      findings.removeIf(finding -> suppressions.stream().anyMatch(each -> each.covers(finding)));
      return List.copyOf(findings);
    } catch (UnreadableException e) {
      throw new BadInputException(requireNonNull(e.getMessage()));
    }
  }

  private static Set<Finding> inspect(Program program) {
    try {
      Roles roles = new Roles(program);
      List<Violation> violations =
          roles.hasTransactions() ? Inspection.of(Analysis.of(program, roles)) : List.of();
      Set<Finding> findings = new TreeSet<>(ORDER);
      violations.forEach(violation -> findings.add(findingOf(violation)));
      // A wait is irrevocable too, and is the worse fault.
      violations.stream()
          .filter(violation -> violation.rule() == Rule.WAITS_IN_TRANSACTION)
          .map(Checker::findingOf)
          .forEach(
              wait ->
                  findings.remove(new Finding(wait.file(), wait.line(), Rule.RUNS_ALONE.id(), "")));
      return findings;
    } catch (UnreadableException e) {
      throw e;
    } catch (RuntimeException | AssertionError e) {
      program.verify(); // Most damage shows only when the class is analysed.
      throw e;
    }
  }

  private static Markers markers(Options options) throws BadInputException {
    for (String pattern :
        Stream.concat(options.atomic().stream(), options.untracked().stream()).toList()) {
      if (!pattern.matches("[^#()\\s/]+#[^#().\\s]+")) {
        throw new BadInputException(
            "malformed pattern '"
                + pattern
                + "'. Write binary.ClassName#member, such as com.example.Bank#transfer");
      }
    }
    return new Markers(options.atomic(), options.annotations(), options.untracked());
  }

  private static Finding findingOf(Violation violation) {
    String place =
        violation.line() > 0
            ? ""
            : "In " + violation.method() + ", compiled without line numbers: ";
    return new Finding(
        violation.method().owner().sourceFile(),
        violation.line(),
        violation.rule().id(),
        place + violation.message());
  }
}
