import io.optimist.stm.*;
import java.util.*;
import java.util.concurrent.*;

/** What is not yet published, or has been taken out of shared state, is its holder's own. */
public class HandOver {
  static class Job {
    int attempts;
    Job next;
    final List<String> notes = new ArrayList<>();
  }

  private final Deque<Job> queue = new ArrayDeque<>();
  private final Map<String, Job> byName = new HashMap<>();
  private final Job[] ring = new Job[4];
  private final ExecutorService pool = Executors.newCachedThreadPool();
  private List<String> batch = new ArrayList<>();
  private List<String> lazy;
  private Job head;
  private Job current = new Job();

  @Atomic
  public void submit(String name, Job job) {
    push(job);
    head.attempts++;
    head.notes.add(name);
    queue.add(job);
    byName.put(name, job);
    ring[0] = job;
    batch.add(name);
    lazy().add(name);
    current.attempts++;
  }

  private void push(Job job) {
    job.next = head;
    head = job;
  }

  @Atomic
  public Job poll() {
    return queue.poll();
  }

  @Atomic
  public Job peek() {
    return queue.peek(); // finding: escaping-state
  }

  @Atomic
  public Optional<Job> find(String name) {
    return Optional.ofNullable(byName.get(name)); // finding: escaping-state
  }

  @Atomic
  public Job getThenRemove(String name) {
    Job job = byName.get(name);
    byName.remove(name);
    return job;
  }

  @Atomic
  public Job moved() {
    Job job = queue.remove();
    byName.put("running", job);
    return job; // finding: escaping-state
  }

  @Atomic
  public Job pop() {
    Job first = head;
    head = first.next;
    return first;
  }

  @Atomic
  public Job unlink(int attempts) {
    for (Job before = head, job = head.next; job != null; before = job, job = job.next) {
      if (job.attempts == attempts) {
        before.next = job.next;
        return job;
      }
    }
    return null;
  }

  @Atomic
  public Job fromRing() {
    Job job = ring[0];
    ring[0] = null;
    return job;
  }

  @Atomic
  public Job swap() {
    Job old = current;
    current = new Job();
    return old;
  }

  @Atomic
  public Job renew() {
    Job fresh = new Job();
    current = fresh;
    return fresh; // finding: escaping-state
  }

  @Atomic
  public List<String> drain() {
    List<String> full = batch;
    batch = new ArrayList<>();
    Stm.afterCommit(() -> System.out.println(full));
    return full;
  }

  @Atomic
  public List<String> lazy() {
    if (lazy == null) {
      lazy = new ArrayList<>();
    }
    return lazy; // finding: escaping-state
  }

  @Atomic
  public List<Job> takeAll() {
    List<Job> all = new ArrayList<>(queue);
    queue.clear();
    return all;
  }

  @Atomic
  public List<Job> listed() {
    return List.copyOf(queue); // finding: escaping-state
  }

  public void work() {
    Job job = poll();
    job.attempts = 0;
    job.notes.clear();
    finish(swap());
    drain().sort(null);
    for (Job each : takeAll()) {
      each.attempts++;
    }
    Job taken = Stm.atomic(() -> byName.remove("a"));
    pool.submit(() -> taken.attempts++);
    for (Job each : listed()) {
      each.attempts++; // The return is at fault.
    }
  }

  private void finish(Job job) {
    job.notes.add("done " + job.attempts);
  }

  public void prepare() {
    for (int round = 0; round < 3; round++) {
      Job job = new Job();
      job.attempts = round;
      finish(job);
      submit("new", job);
      job.attempts = 9; // finding: outside-access
    }
  }

  public void prepareForBlock() {
    Job job = new Job();
    job.notes.add("made");
    Stm.atomic(() -> queue.add(job));
    job.notes.add("queued"); // finding: outside-access
  }
}
