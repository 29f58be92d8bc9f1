package io.optimist.tests.linking;

import static org.assertj.core.api.Assertions.assertThat;

import io.optimist.stm.Atomic;
import io.optimist.tests.harness.Jvm;
import io.optimist.tests.harness.OwnJvm;
import org.junit.jupiter.api.Test;

/** The JDK is patched at first need, and that need may be an exception that the JVM has made. */
@OwnJvm
class FirstTraceIT {
  static final class Escapes {
    @Atomic
    static int divide(int by) {
      return 1 / by;
    }

    public static void main(String[] args) {
      try {
        divide(0);
      } catch (ArithmeticException e) {
        print(e);
      }
    }
  }

  static final class IsKept {
    @Atomic
    static Object divide(int by) {
      try {
        return 1 / by;
      } catch (ArithmeticException e) {
        return e;
      }
    }

    public static void main(String[] args) {
      print((Throwable) divide(0));
    }
  }

  static void print(Throwable thrown) {
    for (StackTraceElement frame : thrown.getStackTrace()) {
      System.out.println(frame.getClassName() + "#" + frame.getMethodName());
    }
  }

  private static void assertPlainTrace(Class<?> program) throws Exception {
    assertThat(Jvm.withAgent().run(program).cleanOutput())
        .containsExactly(program.getName() + "#divide", program.getName() + "#main");
  }

  @Test
  void exceptionThatEscapes() throws Exception {
    assertPlainTrace(Escapes.class);
  }

  @Test
  void exceptionThatIsCaughtAndReturned() throws Exception {
    assertPlainTrace(IsKept.class);
  }
}
