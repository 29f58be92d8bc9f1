package io.optimist.stm.internal.checker;

import io.optimist.stm.internal.agent.config.Wildcards;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A pattern of findings to leave out. A file matches by its whole path or by an end of it. */
record Suppression(String rule, String file, String line) {
  private static final Pattern FORM = Pattern.compile("([^:]+)(?::([^:]+)(?::(\\d+))?)?");

  static Suppression parse(String text) throws BadInputException {
    Matcher parts = FORM.matcher(text);
    if (!parts.matches()) {
      throw new BadInputException(
          "malformed suppression '"
              + text
              + "'. Write RULE[:FILE[:LINE]], such as runs-alone:Bank.java:42");
    }
    String rule = parts.group(1);
    if (Checker.rules().keySet().stream().noneMatch(known -> Wildcards.match(rule, known))) {
      throw new BadInputException(
          "no rule is named '"
              + rule
              + "'. The rules are "
              + String.join(", ", Checker.rules().keySet()));
    }
    return new Suppression(
        rule,
        Objects.requireNonNullElse(parts.group(2), "*"),
        Objects.requireNonNullElse(parts.group(3), "*"));
  }

  boolean covers(Finding finding) {
    return Wildcards.match(rule, finding.rule())
        && Wildcards.match("*/" + file, "/" + finding.file())
        && Wildcards.match(line, String.valueOf(finding.line()));
  }
}
