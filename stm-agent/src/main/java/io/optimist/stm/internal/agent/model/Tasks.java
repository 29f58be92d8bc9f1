package io.optimist.stm.internal.agent.model;

import io.optimist.stm.internal.agent.classes.Members;
import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.internal.jit.Hidden;
import io.optimist.stm.internal.runtime.attempt.Transaction;
import java.lang.invoke.MethodHandle;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;

/** JDK 21 asks the pool for help even with a task that is done, which is no effect. */
public final class Tasks {
  private static final long STATUS = Memory.fieldOffset(ForkJoinTask.class, "status");
  private static final MethodHandle HELP_COMPLETE =
      Originals.find(
          ForkJoinPool.class,
          "helpComplete",
          int.class,
          ForkJoinTask.class,
          Members.load(ForkJoinPool.class, "java/util/concurrent/ForkJoinPool$WorkQueue"),
          boolean.class,
          boolean.class);

  private Tasks() {}

  @Hidden
  public static int helpComplete(
      ForkJoinPool pool,
      ForkJoinTask<?> task,
      Object queue,
      boolean owned,
      boolean timed,
      Transaction transaction)
      throws Throwable {
    if (task.isDone()) {
      return (int) Memory.getBitsVolatile(task, STATUS, Memory.INT);
    }
    transaction.beforeEffect("java.util.concurrent.ForkJoinPool#helpComplete");
    return (int) HELP_COMPLETE.invoke(pool, task, queue, owned, timed);
  }
}
