package io.optimist.stm.internal.lab.simulate.experiment;

import io.optimist.stm.Stm;
import io.optimist.stm.internal.lab.output.ProgressLines;
import io.optimist.stm.internal.lab.schedules.ChildJvm;
import io.optimist.stm.internal.lab.schedules.model.Refusal;
import io.optimist.stm.internal.lab.schedules.step.Subject;
import io.optimist.stm.internal.lab.simulate.machine.Machine;
import io.optimist.stm.internal.lab.simulate.probe.FieldName;
import java.io.PrintWriter;
import java.io.Serializable;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;

/** Simulates every point of a plan under this JVM's policy. */
public record Simulation(Plan plan, List<FieldName> probedFields)
    implements ChildJvm.Task<Simulation.Points> {
  /** The points of one policy. */
  public record Points(List<Point> list) implements Serializable {
    /** Returns the point of the plan with those coordinates. */
    public Point at(int threads, int updates) {
      return list.stream()
          .filter(point -> point.threads() == threads && point.updates() == updates)
          .findFirst()
          .orElseThrow();
    }
  }

  /** The cores only ever grow in number, since the runtime keeps the descriptors that they need. */
  @Override
  public Points run() {
    ProgressLines progress =
        new ProgressLines(
            new PrintWriter(System.err, true, Charset.defaultCharset()), plan.points());
    Subject subject = new Subject(plan.setClass());
    Machine machine = new Machine(probedFields, plan.prices());
    List<Point> points = new ArrayList<>();
    for (int threads : plan.threads()) {
      for (int updates : plan.updates()) {
        long quantum = threads == 1 ? 0 : quantum(new Points(points).at(1, updates));
        Point point = new SimulatedRun(machine, subject, plan, updates).on(threads, quantum);
        if (threads == 1 && point.fault() != null) {
          throw new Refusal("%s is no set even on one thread: %s", subject.name(), point.fault());
        }
        points.add(point);
        progress.tick(Stm.policy());
      }
    }
    return new Points(points);
  }

  private long quantum(Point alone) {
    double picosPerOperation = 1e9 / alone.throughput();
    return Math.round(picosPerOperation * plan.quantumPercent() / 100);
  }
}
