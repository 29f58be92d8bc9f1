package io.optimist.stm.internal.lab.schedules;

import io.optimist.stm.internal.lab.schedules.explore.Job;
import io.optimist.stm.internal.lab.schedules.step.Stage;
import io.optimist.stm.internal.lab.schedules.step.Subject;
import io.optimist.stm.internal.lab.schedules.step.Tap;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;

/** Runs a {@link Job} in a new JVM, on a {@link Stage} for the set. */
record Fork(String setClass, List<String> classPath, boolean split) implements Serializable {
  // The time goes into switching threads, which neither C2 nor a parallel collector shortens.
  private static final List<String> OPTIONS =
      List.of(
          "-XX:TieredStopAtLevel=1",
          "-XX:+UseSerialGC",
          "-Dstm.internal.observer=" + Tap.class.getName());

  private record Staged<R extends Serializable>(Fork fork, Job<R> job) implements ChildJvm.Task<R> {
    @Override
    public R run() {
      return job.run(new Stage(new Subject(fork.setClass), fork.split));
    }
  }

  <R extends Serializable> R run(String policy, Job<R> job, Class<R> resultType)
      throws IOException, InterruptedException {
    return ChildJvm.run(policy, OPTIONS, classPath, new Staged<>(this, job), resultType);
  }
}
