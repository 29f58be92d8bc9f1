package io.optimist.tests.differential;

import static org.assertj.core.api.Assertions.assertThat;

import io.optimist.tests.harness.DefaultPolicyOnly;
import io.optimist.tests.harness.Exhaustive;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The JDK's public methods give the same results, exceptions and writes in a transaction as
 * outside, and a throw undoes the writes. The quick form calls a fixed sample of the methods.
 */
@DefaultPolicyOnly
class DifferentialIT {
  private static final int SEEDS = Exhaustive.ON ? 30 : 6;
  private static final int ONE_METHOD_IN = Exhaustive.ON ? 1 : 8;

  /** These rest on stand-ins for the JDK's own code, so no sample leaves them out. */
  private static final Set<String> ALWAYS =
      Set.of(
          "Arrays.equals",
          "Arrays.mismatch",
          "Arrays.compare",
          "Arrays.parallelPrefix",
          "Array",
          "System.arraycopy",
          "String.format");

  static Stream<Subject> subjects() {
    return Subjects.all();
  }

  @ParameterizedTest
  @MethodSource("subjects")
  void behavesAsOutside(Subject subject) throws Exception {
    List<String> differences = new ArrayList<>();
    Set<Executable> irrevocable = new LinkedHashSet<>();
    int callable = 0;
    int revocable = 0;
    for (Executable target : subject.targets()) {
      List<Maker> makers = makers(subject, target);
      if (makers.contains(null)
          || (callable++ % ONE_METHOD_IN != 0 && !isAlwaysCalled(subject, target))) {
        continue;
      }
      Caller caller = Callers.of(subject.type(), target);
      int seeds = isAlwaysCalled(subject, target) ? 4 * SEEDS : SEEDS;
      for (int round = 0; round < seeds; round++) {
        var trial =
            new Trial(subject, caller, makers, target.toString().hashCode() * 1_000L + round);
        if (trial.run()) {
          revocable++;
        } else {
          irrevocable.add(target);
        }
        if (!trial.differences().isEmpty()) {
          differences.add(target + ", " + trial.differences().get(0) + "\n");
          break;
        }
      }
    }
    assertThat(differences).isEmpty();
    assertThat(callable).as("methods that can be called").isPositive();
    if (subject.revocable() == Subject.Revocable.ALWAYS) {
      assertThat(irrevocable).as("methods that went irrevocable").isEmpty();
    } else if (subject.revocable() == Subject.Revocable.SOMETIMES) {
      assertThat(revocable).as("calls that stayed revocable").isPositive();
    }
  }

  private static boolean isAlwaysCalled(Subject subject, Executable target) {
    return ALWAYS.contains(subject.name()) || ALWAYS.contains(subject + "." + target.getName());
  }

  /** Returns a maker for the receiver and for each argument, with null where there is none. */
  private static List<Maker> makers(Subject subject, Executable target) {
    List<Maker> makers = new ArrayList<>();
    boolean hasReceiver = target instanceof Method && !Modifier.isStatic(target.getModifiers());
    makers.add(hasReceiver ? subject.receiver() : draw -> null);
    for (Class<?> parameter : target.getParameterTypes()) {
      makers.add(Makers.argument(parameter));
    }
    if (subject.firstObject() != null
        && makers.size() > 1
        && target.getParameterTypes()[0] == Object.class) {
      makers.set(1, subject.firstObject());
    }
    return makers;
  }
}
