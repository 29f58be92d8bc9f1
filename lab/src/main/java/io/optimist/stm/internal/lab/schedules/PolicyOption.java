package io.optimist.stm.internal.lab.schedules;

import io.optimist.stm.internal.lab.schedules.step.UnprotectedPolicy;
import io.optimist.stm.internal.policy.BuiltInPolicies;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;

/** Reads {@code --policy} for the commands that compare policies. */
public final class PolicyOption {
  private PolicyOption() {}

  /** Returns the distinct names, or the built-in ones if none is given. */
  public static List<String> names(List<String> given, CommandLine command) {
    Set<String> names = new LinkedHashSet<>();
    for (String policy : given) {
      String lower = policy.strip().toLowerCase(Locale.ROOT);
      if (lower.isEmpty()) {
        throw new ParameterException(command, "--policy needs a name");
      }
      boolean ours =
          lower.equals(UnprotectedPolicy.NAME) || BuiltInPolicies.names().contains(lower);
      names.add(ours ? lower : policy.strip());
    }
    return names.isEmpty() ? BuiltInPolicies.names() : List.copyOf(names);
  }
}
