package io.optimist.stm.internal.checker.jdk;

import io.optimist.stm.internal.checker.program.Program;
import java.util.Map;
import org.objectweb.asm.tree.MethodInsnNode;

/** The calls that start other threads, and those that wait for them. */
public final class Threading {
  private static final String CONCURRENT = "java/util/concurrent/";

  /** For each type, its methods that wait. A final {@code +} asks for a form with a time limit. */
  private static final Map<String, Names> WAITS =
      Map.ofEntries(
          waits("java/lang/Thread", "sleep join"),
          waits("java/lang/Process", "waitFor"),
          waits("java/lang/ref/ReferenceQueue", "remove"),
          waits(CONCURRENT + "TimeUnit", "sleep timedJoin timedWait"),
          waits(CONCURRENT + "Future", "get join quietlyJoin"),
          waits(CONCURRENT + "CountDownLatch", "await"),
          waits(CONCURRENT + "CyclicBarrier", "await"),
          waits(CONCURRENT + "Phaser", "awaitAdvance* arriveAndAwaitAdvance"),
          waits(CONCURRENT + "Exchanger", "exchange"),
          waits(CONCURRENT + "Semaphore", "acquire* tryAcquire+"),
          waits(CONCURRENT + "BlockingQueue", "take* put* transfer poll*+ offer*+ tryTransfer+"),
          waits(CONCURRENT + "CompletionService", "take poll+"),
          waits(CONCURRENT + "ExecutorService", "awaitTermination awaitQuiescence invoke* close"),
          waits(CONCURRENT + "StructuredTaskScope", "join*"),
          waits(CONCURRENT + "locks/Condition", "await*"),
          waits(CONCURRENT + "locks/LockSupport", "park*"));

  private static final Names STARTS =
      new Names(
          "start startVirtualThread execute submit schedule* fork invoke invokeAll invokeAny *Async invokeLater addShutdownHook");

  private Threading() {}

  private static Map.Entry<String, Names> waits(String type, String methods) {
    return Map.entry(type, new Names(methods));
  }

  public static boolean waits(Program program, MethodInsnNode call) {
    if (call.name.equals("wait") && call.desc.matches("\\((J|JI)?\\)V")) {
      return true;
    }
    boolean timed = call.desc.contains("TimeUnit;");
    for (String type : program.supertypes(call.owner)) {
      Names methods = WAITS.get(type);
      if (methods != null
          && (methods.contains(call.name) || (timed && methods.contains(call.name + "+")))) {
        return true;
      }
    }
    return false;
  }

  /** Returns whether a call that waits is one by which threads are known to have finished. */
  public static boolean awaitsEnd(MethodInsnNode call) {
    return !call.name.matches("sleep|park.*|put.*|offer.*");
  }

  /** Returns whether the call has its receiver or its arguments run on another thread. */
  public static boolean starts(Program program, MethodInsnNode call) {
    return STARTS.contains(call.name)
        && program.supertypes(call.owner).stream()
            .anyMatch(
                type ->
                    type.startsWith(CONCURRENT)
                        || type.matches(
                            "java/lang/(Thread.*|Runtime)|java/util/Timer|javax/swing/.*"));
  }

  public static boolean makesParallel(MethodInsnNode call) {
    return call.name.equals("parallelStream")
        || (call.name.equals("parallel") && JdkTypes.isStream(call.owner));
  }
}
