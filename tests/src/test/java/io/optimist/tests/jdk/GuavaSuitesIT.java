package io.optimist.tests.jdk;

import static io.optimist.tests.harness.Transactions.commit;
import static io.optimist.tests.harness.Transactions.rollBack;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Named.named;

import com.google.common.collect.testing.AbstractTester;
import com.google.common.collect.testing.TestsForListsInJavaUtil;
import com.google.common.collect.testing.TestsForMapsInJavaUtil;
import com.google.common.collect.testing.TestsForQueuesInJavaUtil;
import io.optimist.tests.harness.Counts;
import io.optimist.tests.harness.DefaultPolicyOnly;
import io.optimist.tests.harness.Exhaustive;
import io.optimist.tests.harness.Race;
import java.lang.invoke.LambdaMetafactory;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import junit.framework.TestSuite;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Guava's suites for the JDK's collections. Each test's collection is made outside; its body then
 * runs in a transaction that is undone, and must pass again in one that commits. {@code
 * -Dtest.exhaustive=true} runs all of them instead of a sample.
 */
@DefaultPolicyOnly
class GuavaSuitesIT {
  /** Calls a test's body without reflection, which would make the transaction irrevocable. */
  interface Invoker {
    void invoke(AbstractTester<?> tester) throws Exception;
  }

  private final Map<Method, Invoker> invokers = new HashMap<>();

  static Stream<Named<junit.framework.Test>> suites() {
    var maps = new TestsForMapsInJavaUtil();
    return Stream.of(
        named("ArrayList", new TestsForListsInJavaUtil().testsForArrayList()),
        named("HashMap", maps.testsForHashMap()),
        named("LinkedHashMap", maps.testsForLinkedHashMap()),
        named("TreeMap", maps.testsForTreeMapNatural()),
        named("ArrayDeque", new TestsForQueuesInJavaUtil().testsForArrayDeque()));
  }

  @ParameterizedTest
  @MethodSource("suites")
  void passesInsideTransactions(junit.framework.Test suite) throws Throwable {
    // Object streams use reflection, so tests that serialize would run untracked.
    List<AbstractTester<?>> testers =
        testersOf(suite).filter(tester -> !tester.getName().contains("eserialize")).toList();
    assertThat(testers).hasSizeGreaterThan(100);

    for (AbstractTester<?> tester : Exhaustive.ON ? testers : sampleOf(testers)) {
      // The tests throw a great deal, which costs far less on the short stack of a new thread.
      Counts counts = Counts.during(() -> Race.finish(Race.start(() -> run(tester))));
      assertThat(counts.irrevocable())
          .as("irrevocable transactions in %s", tester.getName())
          .isZero();
    }
  }

  /** Every test method, on an even spread of the sizes and views that the suite applies it to. */
  private static List<AbstractTester<?>> sampleOf(List<AbstractTester<?>> testers) {
    var sample = new ArrayList<AbstractTester<?>>();
    testers.stream()
        .collect(
            Collectors.groupingBy(
                tester -> tester.getClass().getName() + tester.getTestMethodName(),
                TreeMap::new,
                Collectors.toList()))
        .forEach(
            (method, uses) -> {
              // These try every sequence of five calls on an iterator.
              int most =
                  method.endsWith("RemoveSupported") || method.endsWith("fullyModifiable") ? 1 : 6;
              int stride = (uses.size() + most - 1) / most;
              for (int i = uses.size() - 1; i >= 0; i -= stride) {
                sample.add(uses.get(i));
              }
            });
    return sample;
  }

  private void run(AbstractTester<?> tester) throws Exception {
    Invoker body =
        invokers.computeIfAbsent(
            tester.getClass().getMethod(tester.getTestMethodName()), GuavaSuitesIT::invokerOf);
    tester.setUp();
    try {
      rollBack(() -> body.invoke(tester));
      commit(() -> body.invoke(tester));
    } catch (Exception | AssertionError e) {
      throw new AssertionError(tester.getName(), e);
    }
    tester.tearDown();
  }

  private static Stream<AbstractTester<?>> testersOf(junit.framework.Test test) {
    return test instanceof TestSuite suite
        ? Collections.list(suite.tests()).stream().flatMap(GuavaSuitesIT::testersOf)
        : Stream.of((AbstractTester<?>) test);
  }

  private static Invoker invokerOf(Method method) {
    try {
      var lookup = MethodHandles.lookup();
      MethodHandle target = lookup.unreflect(method);
      return (Invoker)
          LambdaMetafactory.metafactory(
                  lookup,
                  "invoke",
                  MethodType.methodType(Invoker.class),
                  MethodType.methodType(void.class, AbstractTester.class),
                  target,
                  target.type())
              .getTarget()
              .invoke();
    } catch (Throwable e) {
      throw new LinkageError(method.toString(), e);
    }
  }
}
