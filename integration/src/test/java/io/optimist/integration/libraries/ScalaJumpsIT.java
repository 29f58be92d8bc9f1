package io.optimist.integration.libraries;

import static io.optimist.tests.harness.Transactions.commit;
import static io.optimist.tests.harness.Transactions.rollBack;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.optimist.stm.Stm;
import io.optimist.tests.harness.Jvm;
import io.optimist.tests.harness.Policy;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import scala.runtime.NonLocalReturnControl;
import scala.util.control.Breaks;

/** Scala's jumps are throwables, and end an atomic method as a return does. */
class ScalaJumpsIT {
  @ParameterizedTest
  @EnumSource
  void jumpCommitsAndPassesOn(Policy policy) throws Exception {
    assertThat(Jvm.withAgent("rerun,policy=" + policy.id()).run(Program.class).cleanOutput())
        .containsExactly(
            "hook",
            "return: 1, the same throwable",
            "break out of an inner method: 3",
            "then an exception: 3");
  }

  static final class Program {
    private static int count;

    public static void main(String[] arguments) throws Exception {
      var jump = new NonLocalReturnControl<>(new Object(), "result");
      Throwable caught =
          catchThrowable(
              () ->
                  Stm.atomic(
                      () -> {
                        count++;
                        Stm.afterCommit(() -> System.out.println("hook"));
                        Program.<RuntimeException>raise(jump);
                      }));
      System.out.println("return: " + count + (caught == jump ? ", the same throwable" : ""));

      commit(Program::breakOutOfInner);
      System.out.println("break out of an inner method: " + count);

      rollBack(Program::breakOutOfInner);
      System.out.println("then an exception: " + count);
    }

    private static void breakOutOfInner() {
      var breaks = new Breaks();
      breaks.breakable(
          () -> {
            Stm.atomic(
                () -> {
                  count++;
                  leave(breaks);
                });
            return null;
          });
      count++;
    }

    /** The method's name is a keyword in Java. */
    private static void leave(Breaks breaks) {
      try {
        Breaks.class.getMethod("break").invoke(breaks);
      } catch (ReflectiveOperationException e) {
        Program.<RuntimeException>raise(e.getCause());
      }
    }

    @SuppressWarnings("unchecked") // Scala has no checked exceptions.
    private static <T extends Throwable> void raise(Throwable thrown) throws T {
      throw (T) thrown;
    }
  }
}
