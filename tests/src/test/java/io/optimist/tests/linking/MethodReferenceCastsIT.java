package io.optimist.tests.linking;

import static io.optimist.tests.harness.Transactions.atomically;
import static io.optimist.tests.harness.Transactions.rollBack;
import static org.assertj.core.api.Assertions.assertThat;

import io.optimist.tests.harness.NeverIrrevocable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntSupplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A method reference casts and converts in a transaction as it does outside. */
@SuppressWarnings({"unchecked", "rawtypes"})
class MethodReferenceCastsIT {
  private static double half(double amount) {
    return amount / 2;
  }

  static Stream<Named<Callable<?>>> calls() {
    Integer[] numbers = {1};
    Function<Integer[], String> ofArray = String::valueOf;
    Function<Thread, String> ofThread = String::valueOf;
    Function<Object, String> ofAnything = String::valueOf;
    BiPredicate<String, String> equal = String::equals;
    Function<Character, Double> halved = MethodReferenceCastsIT::half;
    Optional<Integer> polluted = (Optional) Optional.of(7L);
    IntSupplier always = polluted::get;
    return Stream.of(
        Named.of("fitting", () -> ofArray.apply(numbers)),
        Named.of("null", () -> ofThread.apply(null)),
        Named.of("fitting another site", () -> ((Function) ofThread).apply(numbers)),
        Named.of("no cast", () -> ofAnything.apply(1)),
        Named.of("the receiver's class", () -> ((BiPredicate) equal).test("1", 1)),
        Named.of("widened", () -> halved.apply('d')),
        Named.of("another box", () -> ((Function) halved).apply(100)),
        Named.of("another number as the result", () -> always.getAsInt()));
  }

  private static Object outcome(Callable<?> call) throws Exception {
    try {
      return call.call();
    } catch (ClassCastException e) {
      return e.getMessage();
    }
  }

  @ParameterizedTest
  @MethodSource("calls")
  void sameOutcome(Callable<?> call) throws Exception {
    assertThat(atomically(() -> outcome(call))).isEqualTo(outcome(call));
  }

  @Test
  @NeverIrrevocable
  void callThatPassesItsCastIsUndone() throws Exception {
    List<String> names = new ArrayList<>();
    Consumer<String> add = names::add;

    rollBack(() -> add.accept("undone"));

    assertThat(names).isEmpty();
  }
}
