package io.optimist.tests.linking;

import static io.optimist.tests.harness.Transactions.commit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.optimist.tests.harness.Body;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A use of null names the member, in the words with which the JVM's own message begins. */
class NullMessagesIT {
  static final class Parcel {
    final String sender = String.valueOf(1);
    final long number = sender.length();
    volatile boolean sent;
    int weight;
    Parcel next;

    int postage(String[] zones, long distance) {
      return weight;
    }
  }

  static Object seen;

  private static Parcel parcel;
  private static List<String> labels;

  static Stream<Named<Body>> uses() {
    return Stream.of(
        Named.of("read", () -> seen = parcel.next),
        Named.of("write", () -> parcel.weight = 1),
        Named.of("update", () -> parcel.weight++),
        Named.of("volatile write", () -> parcel.sent = true),
        Named.of("final reference", () -> seen = parcel.sender),
        Named.of("final number", () -> seen = parcel.number),
        Named.of("second of a chain", () -> new Parcel().next.weight = 1),
        Named.of("final method", () -> parcel.postage(null, 0)),
        Named.of("interface method", () -> labels.add("fragile")));
  }

  @ParameterizedTest
  @MethodSource("uses")
  void namesTheMember(Body use) {
    String outside = catchThrowable(use::run).getMessage();

    Throwable inside = catchThrowable(() -> commit(use));

    assertThat(inside)
        .isInstanceOf(NullPointerException.class)
        .hasMessage(outside.substring(0, outside.indexOf(" because")));
    assertThat(inside.getStackTrace()[0].getClassName()).isEqualTo(getClass().getName());
  }
}
