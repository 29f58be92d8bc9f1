package io.optimist.stm.internal.agent.report;

import io.optimist.stm.internal.runtime.search.SearchStrategy;
import io.optimist.stm.internal.runtime.setup.AtomicMethod;
import io.optimist.stm.internal.runtime.setup.Observer;
import io.optimist.stm.internal.runtime.word.Words;
import io.optimist.stm.spi.AbortCause;
import java.util.List;
import java.util.Map;

/**
 * Fills the {@link Report} from what transactions do. It keeps names and numbers only, so it holds
 * on to no object and no class of the user's.
 *
 * <p>Once an attempt's fate is settled the runtime cannot take an exception, so if memory or the
 * stack runs out at that point, the count is lost instead.
 */
public final class Reporter extends Observer {
  private static final ThreadLocal<Running> OF_THREAD = new ThreadLocal<>();

  private final Report report = new Report();
  private final Locations locations = new Locations();

  private Reporter() {}

  /** Registers the bean, where the runtime has JMX, and has the report printed at exit. */
  public static Observer start() {
    Reporter reporter = new Reporter();
    Callers.warmUp();
    if (ModuleLayer.boot().findModule("java.management").isPresent()) {
      ReportBean.register(reporter.report);
    }
    Runtime.getRuntime().addShutdownHook(new Thread(reporter.report, "stm-report"));
    return reporter;
  }

  @Override
  public void fieldNumbered(int number, String name) {
    locations.labels.nameField(number, name);
  }

  @Override
  public boolean tracesSources() {
    return true;
  }

  @Override
  public int numberLine(String fileAndLine) {
    return locations.numberLine(fileAndLine);
  }

  @Override
  public int reached(int line) {
    Running running = OF_THREAD.get();
    int before = running.line;
    running.line = line;
    return before;
  }

  @Override
  public boolean allowsFastPath() {
    return true;
  }

  @Override
  public void committedFast(AtomicMethod method) {
    try {
      report
          .tally(Callers.isBlock(method.name()) ? Callers.ofBlock() : method.name())
          .committedFast();
    } catch (VirtualMachineError exhausted) {
      report.noteLoss();
    }
  }

  @Override
  public void began(AtomicMethod method) {
    Tally tally = tallyOf(method);
    Running running = OF_THREAD.get();
    if (running == null) {
      running = new Running(tally);
      OF_THREAD.set(running);
    }
    running.restart(tally);
    tally.began();
  }

  @Override
  public void beforeRead(Object holder, long offset, int shape) {
    int label = locations.labels.of(holder, shape);
    locations.labels.follow(holder, offset, shape, label);
    Running running = OF_THREAD.get();
    running.footprint.add(Locations.identify(holder, offset, shape, label), running.line);
  }

  @Override
  public void beforeUntrackedRead(Object holder, long offset, int shape) {
    locations.labels.follow(holder, offset, shape, locations.labels.of(holder, shape));
  }

  @Override
  public void beforeWrite(Object holder, long offset, int shape) {
    long location = Locations.identify(holder, offset, shape, locations.labels.of(holder, shape));
    Running running = OF_THREAD.get();
    locations.noteWrite(location, running.line);
    running.footprint.add(location, running.line);
  }

  @Override
  public void conflict(Object wordHolder, long wordOffset) {
    Running running = OF_THREAD.get();
    running.conflict = Locations.wordKey(wordHolder, wordOffset);
    running.conflictIsEpoch = wordHolder.getClass().getNestHost() == Words.class;
  }

  @Override
  public void searchNotRelaxed(String why) {
    OF_THREAD.get().obstacles.add(why);
  }

  @Override
  public void searchStopsAtRemovedNodes(String why) {
    OF_THREAD.get().tally.searchedExposedNodes(why);
  }

  @Override
  public void aborted(AtomicMethod method, AbortCause cause) {
    try {
      Running running = OF_THREAD.get();
      running.tally.aborted(cause, contendedFields(running));
    } catch (VirtualMachineError exhausted) {
      report.noteLoss();
    }
  }

  @Override
  public void retried(AtomicMethod method) {
    try {
      tallyOf(method).waited();
    } catch (VirtualMachineError exhausted) {
      report.noteLoss();
    }
  }

  @Override
  public void threw(AtomicMethod method, Throwable thrown) {
    try {
      tallyOf(method).threw(thrown.getClass().getName());
    } catch (VirtualMachineError exhausted) {
      report.noteLoss();
    }
  }

  @Override
  public void wentIrrevocable(AtomicMethod method, String call) {
    try {
      OF_THREAD.get().tally.wentIrrevocable(Callers.effect(call));
    } catch (VirtualMachineError exhausted) {
      report.noteLoss();
    }
  }

  @Override
  public void committed(AtomicMethod method, boolean relaxed) {
    try {
      Running running = OF_THREAD.get();
      if (relaxed) {
        running.tally.committedRelaxed();
      } else {
        running.tally.committedUnrelaxed(whyNotRelaxed(method, running));
      }
    } catch (VirtualMachineError exhausted) {
      report.noteLoss();
    }
  }

  /** Works between attempts, even after a hook has run transactions of its own. */
  private Tally tallyOf(AtomicMethod method) {
    return report.tally(Callers.isBlock(method.name()) ? Callers.innermost() : method.name());
  }

  private Map<String, String> contendedFields(Running running) {
    if (running.conflictIsEpoch) {
      return Map.of("(the order of a searched list)", "");
    }
    // A policy that gives up by itself does so at the location in hand.
    Integer word = running.conflict;
    return locations.usesUnder(
        word == null ? Locations.wordOf(running.footprint.last()) : word, running.footprint);
  }

  private static Iterable<String> whyNotRelaxed(AtomicMethod method, Running running) {
    if (!SearchStrategy.CURRENT.relaxes()) {
      return List.of("the policy relaxes nothing");
    }
    if (method.isStrict()) {
      return List.of("it is @Atomic(strict = true)");
    }
    return running.obstacles.isEmpty()
        ? List.of("it ran no loop that follows links, outside the JDK")
        : running.obstacles;
  }
}
