package io.optimist.stm.internal.lab.simulate.experiment;

import io.optimist.stm.internal.lab.schedules.model.Operation;
import io.optimist.stm.internal.lab.schedules.model.Refusal;
import io.optimist.stm.internal.lab.schedules.step.Subject;
import io.optimist.stm.internal.lab.simulate.machine.Core;
import io.optimist.stm.internal.lab.simulate.machine.Machine;
import io.optimist.stm.internal.lab.simulate.machine.Meter;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** One point: fills a new set, warms up, measures, and checks the answers. */
final class SimulatedRun {
  private static final double PICOS_PER_MILLI = 1e9;

  /** The warm-up grows with the cores beyond so many, to be as long as the measurement on 64. */
  private static final int FEW_CORES = 8;

  private final Machine machine;
  private final Subject subject;
  private final Plan plan;
  private final int updates;
  private final Answers answers = new Answers();
  private final Meter meter = new Meter();

  @SuppressWarnings("NullAway.Init") // Made on a core, since a constructor may run transactions.
  private Mix mix;

  private int done;

  SimulatedRun(Machine machine, Subject subject, Plan plan, int updates) {
    this.machine = machine;
    this.subject = subject;
    this.plan = plan;
    this.updates = updates;
  }

  /** Takes the quantum in picoseconds. */
  Point on(int threads, long quantum) {
    machine.forgetObjects();
    onOneCore(
        core -> {
          mix = new Mix(subject, plan, updates);
          mix.filling().forEach(operation -> perform(core, operation));
        });
    machine.run(threads, quantum, plan.seed(), meter, core -> work(core, threads));
    double coreTime = (double) threads * meter.duration();
    Map<String, Double> words = new TreeMap<>();
    machine.losses().forEach((name, lost) -> words.put(name, 100 * lost / coreTime));
    onOneCore(core -> mix.lookUps().forEach(operation -> perform(core, operation)));
    return new Point(
        threads,
        updates,
        plan.operations() * PICOS_PER_MILLI / meter.duration(),
        100.0 * meter.aborts() / plan.operations(),
        100.0 * meter.restarts() / plan.operations(),
        100 * meter.waited() / coreTime,
        words,
        answers.fault().orElse(null));
  }

  private void onOneCore(Consumer<Core> work) {
    machine.run(1, 0, plan.seed(), new Meter(), work);
  }

  private void work(Core core, int threads) {
    int first = plan.operations() * Math.max(threads, FEW_CORES) / Machine.MOST_CORES;
    int last = first + plan.operations();
    Supplier<Operation> operations = mix.forThread(core.number());
    while (done < last) {
      perform(core, operations.get());
      if (++done == first) {
        meter.start(core.time());
      } else if (done == last) {
        meter.stop(core.time());
      }
    }
  }

  private void perform(Core core, Operation operation) {
    core.call();
    long commits = core.commits();
    long called = answers.called();
    answers.returned(called, operation, mix.apply(operation));
    if (core.irrevocableCall() != null) {
      throw new Refusal(
          "%s of %s goes irrevocable at %s, so it cannot be simulated",
          operation, subject.name(), core.irrevocableCall());
    }
    if (core.commits() == commits) {
      throw new Refusal("%s of %s runs no transaction; mark it @Atomic", operation, subject.name());
    }
  }
}
