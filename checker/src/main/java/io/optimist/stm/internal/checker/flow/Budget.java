package io.optimist.stm.internal.checker.flow;

import io.optimist.stm.internal.checker.program.ClassInfo;
import io.optimist.stm.internal.checker.program.MethodInfo;
import io.optimist.stm.internal.checker.program.Program;
import io.optimist.stm.internal.checker.program.Roles;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Stream;

/**
 * How much work each method gets. The larger the program, the fewer contexts a method has, and the
 * fewer passes an activation. That keeps the time about linear, at the price of precision. Classes
 * with transactions, and those that they name, have an allowance of their own.
 */
public final class Budget {
  private static final int PASSES = 40_000;

  /**
   * How many activations a method may have, how often each is interpreted, and on how many
   * receivers one of its calls is followed.
   */
  record Limits(int contexts, int passes, int receivers) {
    static Limits sharedBy(Stream<ClassInfo> classes) {
      int share = PASSES / (1 + classes.mapToInt(type -> type.methods().size()).sum());
      return new Limits(
          Math.min(48, share / 4), Math.max(6, Math.min(100, share / 2)), Math.max(4, share));
    }
  }

  private final Set<String> central = new HashSet<>();
  private final Limits ofCentral;
  private final Limits ofOthers;

  public Budget(Program program, Roles roles) {
    for (ClassInfo type : roles.application()) {
      if (program.nest(type).stream().anyMatch(each -> roles.guardsItself(each.name()))) {
        central.add(type.name());
        type.methods().stream().flatMap(MethodInfo::calls).forEach(call -> central.add(call.owner));
      }
    }
    ofCentral =
        Limits.sharedBy(roles.application().stream().filter(type -> central.contains(type.name())));
    ofOthers = Limits.sharedBy(roles.application().stream());
  }

  Limits of(MethodInfo method) {
    return central.contains(method.owner().name()) ? ofCentral : ofOthers;
  }
}
