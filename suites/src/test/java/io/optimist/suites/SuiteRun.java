package io.optimist.suites;

import io.optimist.stm.internal.runtime.setup.Incidents;
import io.optimist.stm.internal.runtime.setup.Installation;
import io.optimist.stm.spi.AbortCause;
import java.io.OutputStream;
import java.io.PrintStream;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.platform.engine.FilterResult;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.launcher.PostDiscoveryFilter;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestIdentifier;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;

/**
 * A program that runs the test classes that its arguments name. For each test it prints a line of
 * four columns: the test, how it ended, the call that made it irrevocable if any did, and what it
 * threw.
 */
final class SuiteRun implements TestExecutionListener, Incidents.Listener {
  /**
   * A transaction keeps what it has touched from being collected, so a test that allocates until
   * that happens never ends. And with the agent, in a transaction or not, a class has a synthetic
   * field more.
   */
  private static final Pattern LEFT_OUT =
      Pattern.compile("Reference\\w*MapTest.*testPurge|FieldUtilsTest.*testGetAllFields(List)?\\(");

  private final PrintStream out = System.out;
  private volatile String effect = "";

  public static void main(String[] classes) {
    var run = new SuiteRun();
    if (Installation.isInstalled()) {
      Incidents.listen(run);
    }
    System.setOut(new PrintStream(OutputStream.nullOutputStream()));
    LauncherFactory.create()
        .execute(
            LauncherDiscoveryRequestBuilder.request()
                .selectors(Stream.of(classes).map(DiscoverySelectors::selectClass).toList())
                .filters(
                    (PostDiscoveryFilter)
                        test ->
                            FilterResult.includedIf(
                                !LEFT_OUT.matcher(test.getUniqueId().toString()).find()))
                .build(),
            run);
    run.out.flush();
    Runtime.getRuntime().halt(0); // Some tests leave threads behind.
  }

  @Override
  public void executionStarted(TestIdentifier test) {
    effect = "";
  }

  @Override
  public void executionFinished(TestIdentifier test, TestExecutionResult result) {
    if (test.isTest()) {
      String ending =
          result.getThrowable().map(thrown -> thrown.getClass().getName()).orElse("passed");
      out.println(
          test.getUniqueId().replaceAll("\\s", " ")
              + "\t"
              + ending
              + "\t"
              + effect
              + "\t"
              + result.getThrowable().map(SuiteRun::describe).orElse(""));
    }
  }

  private static String describe(Throwable thrown) {
    String text =
        Stream.of(thrown.getStackTrace())
            .limit(8)
            .map(Object::toString)
            .collect(Collectors.joining(" at ", thrown + " at ", ""));
    return text.replaceAll("\\s", " ")
        + (thrown.getCause() == null ? "" : " caused by " + describe(thrown.getCause()));
  }

  @Override
  public void wentIrrevocable(String call) {
    effect = call;
  }

  @Override
  public void aborted(AbortCause cause) {}
}
