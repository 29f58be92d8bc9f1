package io.optimist.stm.internal.checker.jdk;

import io.optimist.stm.internal.agent.catalogue.Rule;
import io.optimist.stm.internal.agent.catalogue.Treatment;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The agent's catalogue, asked by name, since the checker loads no class. */
public final class JdkCatalogue {
  private final List<Rule> rules =
      Rule.readAll().stream().filter(rule -> rule.trait == null).toList();
  private final Map<String, List<Rule>> rulesOfClass = new HashMap<>();
  private final Map<String, Treatment> treatmentOfClass = new HashMap<>();

  /** Returns the treatment that a rule gives the method, if any does. */
  Optional<Treatment> treatment(String owner, String name, String descriptor) {
    return rulesOf(owner).stream()
        .filter(rule -> rule.coversMethod(name, descriptor))
        .findFirst()
        .map(rule -> rule.treatment);
  }

  /** Returns the treatment of the methods that no rule names. */
  Treatment treatment(String owner) {
    return treatmentOfClass.computeIfAbsent(
        owner,
        unused ->
            rulesOf(owner).stream()
                .filter(Rule::coversWholeClass)
                .findFirst()
                .map(rule -> rule.treatment)
                .orElse(Treatment.OPAQUE));
  }

  /** Returns whether instances never change. */
  public boolean isValue(String type) {
    return treatment(type) == Treatment.VALUE;
  }

  /** Returns whether transactions write such an object in place, and it has no lock of its own. */
  public boolean isPlainState(String type) {
    if (type.startsWith("[") || type.equals("java/lang/Object")) {
      return true;
    }
    Treatment treatment = treatment(type);
    return (treatment == Treatment.TRACKED || treatment == Treatment.TRACKED_ON_HEAP)
        && !JdkTypes.isConcurrent(type)
        && !JdkTypes.isSynchronized(type)
        && !JdkTypes.isLocalVariable(type);
  }

  private List<Rule> rulesOf(String owner) {
    return rulesOfClass.computeIfAbsent(
        owner, name -> Rule.covering(name.replace('/', '.'), rules));
  }
}
