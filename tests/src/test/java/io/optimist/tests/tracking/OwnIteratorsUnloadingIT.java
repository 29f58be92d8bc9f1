package io.optimist.tests.tracking;

import static org.assertj.core.api.Assertions.assertThat;

import io.optimist.stm.Atomic;
import io.optimist.tests.harness.Jvm;
import io.optimist.tests.harness.OwnJvm;
import java.lang.ref.WeakReference;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.HashSet;
import java.util.Set;
import org.junit.jupiter.api.Test;

/**
 * The wrapper of a loop's iterator is on the boot class path, and must not pin the loop's class.
 */
@OwnJvm
class OwnIteratorsUnloadingIT {
  @Test
  void loaderOfALoopIsCollected() throws Exception {
    var outcome = Jvm.withAgent().options("-XX:SoftRefLRUPolicyMSPerMB=0").run(Host.class);
    assertThat(outcome.output()).containsExactly("collected");
  }

  public static final class Guest implements Runnable {
    private final Set<Integer> numbers = new HashSet<>(Set.of(1, 2));
    int sum;

    @Atomic
    @Override
    public void run() {
      for (int number : numbers) {
        sum += number;
      }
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
}
