package io.optimist.stm.internal.agent;

import io.optimist.stm.internal.agent.classes.ClassInfo;
import io.optimist.stm.internal.agent.config.Markers;
import io.optimist.stm.internal.agent.config.MemberPattern;
import java.io.PrintStream;
import java.lang.instrument.Instrumentation;
import java.util.List;

/** Reports, at exit, the patterns that matched nothing: most likely they are misspelt. */
final class UnmatchedPatterns implements Runnable {
  private final Markers markers;
  private final Instrumentation instrumentation;

  /** As it was at the start, before a test runner replaced it. */
  private final PrintStream err = System.err;

  private UnmatchedPatterns(Markers markers, Instrumentation instrumentation) {
    this.markers = markers;
    this.instrumentation = instrumentation;
  }

  static void reportAtExit(Markers markers, Instrumentation instrumentation) {
    if (!markers.atomicPatterns().isEmpty() || !markers.untrackedPatterns().isEmpty()) {
      Runtime.getRuntime()
          .addShutdownHook(
              new Thread(new UnmatchedPatterns(markers, instrumentation), "stm-patterns"));
    }
  }

  @Override
  public void run() {
    // Untracked patterns are tried when a class is first examined, which many never are.
    for (Class<?> loaded : instrumentation.getAllLoadedClasses()) {
      for (MemberPattern pattern : markers.untrackedPatterns()) {
        if (!pattern.hasMatched() && !loaded.isArray() && pattern.matchesClass(loaded.getName())) {
          ClassInfo.of(loaded);
        }
      }
    }
    report("stm.atomic", markers.atomicPatterns(), "no method of a loaded class outside the JDK");
    report("stm.untracked", markers.untrackedPatterns(), "no member of a loaded class");
  }

  private void report(String setting, List<MemberPattern> patterns, String nothing) {
    for (MemberPattern pattern : patterns) {
      if (!pattern.hasMatched()) {
        err.println(
            "Optimist STM: the " + setting + " pattern '" + pattern + "' matched " + nothing);
      }
    }
  }
}
