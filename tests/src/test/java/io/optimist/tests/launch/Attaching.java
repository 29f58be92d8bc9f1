package io.optimist.tests.launch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.optimist.stm.Atomic;
import io.optimist.stm.CheckedRunnable;
import io.optimist.stm.Stm;
import io.optimist.stm.StmInterruptedException;
import io.optimist.stm.StmTimeoutException;
import io.optimist.tests.harness.Intruder;
import java.io.IOException;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.instrument.ClassDefinition;
import java.lang.instrument.Instrumentation;
import java.lang.reflect.Field;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;

/** Uses some classes, attaches the agent, and checks that they have become atomic. */
final class Attaching {
  @Retention(RetentionPolicy.CLASS)
  @interface Forgotten {}

  static final class Early {
    int value;

    @Atomic
    void fail() {
      value++;
      throw new ArithmeticException();
    }

    @Forgotten
    void failByOtherAnnotation() {
      value++;
      throw new ArithmeticException();
    }

    void failByPattern() {
      value++;
      throw new ArithmeticException();
    }

    @Atomic
    void increment(Intruder intruder) {
      int seen = value;
      intruder.strike();
      value = seen + 1;
    }

    @Atomic
    void awaitZero(Duration limit) {
      if (value != 0) {
        Stm.retryFor(limit);
      }
    }

    @Atomic
    synchronized void withMonitor() {
      value++;
    }
  }

  static final class Attacher {
    static {
      Stm.attachAgent();
    }

    @Atomic
    static boolean isAtomic() {
      return Stm.inTransaction();
    }
  }

  static final class Wordless {
    int value;
  }

  static final class Late {
    int value;
  }

  public static void main(String[] args) throws Exception {
    var early = new Early();
    CheckedRunnable<IOException> madeEarly =
        () -> {
          early.value++;
          throw new IOException();
        };
    assertThat(new Wordless().value).isZero();
    assertThatThrownBy(early::fail).isInstanceOf(ArithmeticException.class);
    assertThat(early.value).as("written without the agent").isOne();
    assertThat(Stm.inTransaction()).isFalse();
    assertThatThrownBy(Stm::requireAgent).hasMessageContaining("Stm.attachAgent()");

    assertThat(Attacher.isAtomic()).isTrue();
    Stm.attachAgent();

    Teller.main(args);
    assertThatThrownBy(() -> Stm.atomicRun(madeEarly)).isInstanceOf(IOException.class);
    assertThatThrownBy(() -> Stm.atomicRun(() -> Stm.orElseRun(Stm::retry, madeEarly)))
        .isInstanceOf(IOException.class);
    assertUndone(early);
    instrumentation().retransformClasses(Early.class); // As a mocking library does.
    assertUndone(early);
    instrumentation().redefineClasses(asCompiled(Wordless.class), asCompiled(Late.class));

    var intruder = new Intruder().arm(() -> early.increment(new Intruder()));
    early.increment(intruder);
    assertThat(early.value).isEqualTo(3);
    assertThat(Stm.stats().aborts()).isOne();
    assertThatThrownBy(early::withMonitor).hasMessageContainingAll("withMonitor", "synchronized");

    assertThat(Early.class.getDeclaredFields()).extracting(Field::getName).containsOnly("value");
    assertThat(Late.class.getDeclaredFields()).anyMatch(Field::isSynthetic);
    assertThat(Stm.atomic(() -> Stm.orElse(Attaching::never, () -> Stm.stats().irrevocable())))
        .isZero();
    assertThat(Stm.stats().irrevocable()).isZero();
    assertThat(endOfWait(early, Duration.ofMillis(1))).isEqualTo("timeout");
    Thread.currentThread().interrupt();
    assertThat(endOfWait(early, Duration.ofDays(1))).isEqualTo("interrupt");
  }

  /** Verifying these handlers loads the exceptions' classes, before the agent's exist. */
  private static String endOfWait(Early early, Duration limit) {
    try {
      early.awaitZero(limit);
      return "return";
    } catch (StmTimeoutException e) {
      return "timeout";
    } catch (StmInterruptedException e) {
      return "interrupt";
    }
  }

  private static Long never() {
    Stm.retry();
    return -1L;
  }

  private static void assertUndone(Early early) {
    for (Consumer<Early> method :
        List.<Consumer<Early>>of(Early::fail, Early::failByOtherAnnotation, Early::failByPattern)) {
      assertThatThrownBy(() -> method.accept(early)).isInstanceOf(ArithmeticException.class);
      assertThat(early.value).isOne();
    }
  }

  private static Instrumentation instrumentation() throws Exception {
    return (Instrumentation)
        Class.forName("io.optimist.stm.internal.shaded.bytebuddy.agent.ByteBuddyAgent")
            .getMethod("getInstrumentation")
            .invoke(null);
  }

  private static ClassDefinition asCompiled(Class<?> type) throws IOException {
    Path file = Jars.home(type).resolve(type.getName().replace('.', '/') + ".class");
    return new ClassDefinition(type, Files.readAllBytes(file));
  }
}
