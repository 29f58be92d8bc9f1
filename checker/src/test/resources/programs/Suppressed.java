import io.optimist.stm.*;
import java.util.*;
import java.util.concurrent.atomic.*;

/** The annotation turns off the rules that it names, and no others. */
public class Suppressed {
  private int count;
  @SuppressFindings("outside-access") private int estimate;
  @SuppressFindings("runs-alone") private final AtomicLong ids = new AtomicLong();

  @Atomic
  @SuppressFindings("runs-alone")
  public void loud(List<String> lines) throws InterruptedException {
    estimate = ++count;
    lines.forEach(line -> System.out.println(line));
    log();
    Thread.sleep(1); // finding: waits-in-transaction
  }

  private void log() {
    System.out.println(count);
  }

  @Atomic
  public long nextId() {
    return ids.incrementAndGet();
  }

  @SuppressFindings({"runs-alone", "outside-access"})
  public Runnable printer() {
    return () -> System.out.println(count);
  }

  public int estimate() {
    return estimate;
  }

  public int count() {
    return count; // finding: outside-access
  }

  @SuppressFindings("outside-access")
  class Gauge {
    int read() {
      return count;
    }
  }
}
