package io.optimist.tests.diagnostics;

import static org.assertj.core.api.Assertions.assertThat;

import io.optimist.stm.Atomic;
import io.optimist.stm.Stm;
import io.optimist.tests.diagnostics.FlightRecorderIT.Troubled;
import io.optimist.tests.harness.Intruder;
import io.optimist.tests.harness.Jvm;
import io.optimist.tests.harness.OwnJvm;
import java.io.OutputStream;
import java.io.PrintStream;
import java.lang.ref.WeakReference;
import java.net.URL;
import java.net.URLClassLoader;
import org.junit.jupiter.api.Test;

/** What diagnostics load, need and hold on to. */
@OwnJvm
class FootprintIT {
  @Test
  void nothingIsLoadedOrPrintedWhenOff() throws Exception {
    String loaded =
        String.join(
            "\n", Jvm.withAgent().options("-verbose:class").run(Troubled.class).cleanOutput());
    assertThat(loaded.lines().filter(line -> line.contains(" source: ")))
        .anyMatch(line -> line.contains("runtime.setup.Incidents "))
        .noneMatch(line -> line.matches(".* source: jrt:/(jdk.jfr|java.management)"))
        .noneMatch(line -> line.matches(".* (jdk.jfr|javax.management)\\..*"))
        .noneMatch(line -> line.matches(".*agent.report.(?!FlightEvents ).*"));
  }

  @Test
  void reportsOnARuntimeWithoutJmxOrTheRecorder() throws Exception {
    var outcome =
        Jvm.withAgent("report").options("--limit-modules=java.instrument").run(Troubled.class);
    assertThat(outcome.output()).isEmpty();
    assertThat(outcome.err())
        .startsWith("Optimist STM report")
        .contains("Conflicts$Box.value", "java.io.PrintStream#flush");
  }

  static final class Idle {
    public static void main(String[] arguments) {
      System.setErr(new PrintStream(OutputStream.nullOutputStream()));
      System.exit(3);
    }
  }

  @Test
  void saysOnTheRealStandardErrorThatNothingRanAndKeepsTheExitStatus() throws Exception {
    var outcome = Jvm.withAgent("report").run(Idle.class);
    assertThat(outcome.exitCode()).isEqualTo(3);
    assertThat(outcome.err().lines())
        .containsExactly("Optimist STM report, policy progressive", "No transaction has run.");
  }

  /** Loses an attempt over a field, in an array of its own class. */
  public static final class Guest implements Runnable {
    private final Intruder intruder = new Intruder();
    private final Guest[] selves = {this};
    private int visits;

    @Override
    public void run() {
      intruder.arm(() -> Stm.atomic(() -> visits++));
      look();
    }

    @Atomic
    int look() {
      int seen = selves[0].visits;
      intruder.strike();
      return seen;
    }
  }

  static final class Host {
    public static void main(String[] arguments) throws Exception {
      WeakReference<ClassLoader> loader = entertain();
      for (int i = 0; i < 20 && !loader.refersTo(null); i++) {
        System.gc();
        Thread.sleep(20);
      }
      System.out.println(loader.refersTo(null) ? "collected" : "pinned");
    }

    private static WeakReference<ClassLoader> entertain() throws Exception {
      URL[] classes = {Host.class.getProtectionDomain().getCodeSource().getLocation()};
      try (var loader = new URLClassLoader(classes, null)) {
        var guest = loader.loadClass(Guest.class.getName()).asSubclass(Runnable.class);
        guest.getConstructor().newInstance().run();
        return new WeakReference<>(loader);
      }
    }
  }

  @Test
  void keepsARowButNotItsObjectsOrTheirLoader() throws Exception {
    var outcome = Jvm.withAgent("report").options("-XX:SoftRefLRUPolicyMSPerMB=0").run(Host.class);
    assertThat(outcome.output()).containsExactly("collected");
    assertThat(outcome.err()).contains("FootprintIT$Guest#look", "FootprintIT$Guest.visits");
  }
}
