import io.optimist.stm.*;
import java.io.*;
import java.math.*;
import java.nio.file.*;
import java.text.*;
import java.time.*;
import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;
import java.util.concurrent.locks.*;
import java.util.logging.*;

/** What makes a transaction wait or run alone, and what only looks as if it did. */
public class Effects {
  private static final Logger LOG = Logger.getLogger("effects");
  private static final AtomicLong IDS = new AtomicLong();
  private final Map<String, Integer> cache = new ConcurrentHashMap<>();
  private final List<String> wrapped = Collections.synchronizedList(new ArrayList<>());
  private final List<String> listeners = new CopyOnWriteArrayList<>();
  private final Vector<String> vector = new Vector<>();
  private final StringBuffer buffer = new StringBuffer();
  private final BlockingQueue<String> inbox = new LinkedBlockingQueue<>();
  private final CountDownLatch latch = new CountDownLatch(1);
  private final Semaphore permits = new Semaphore(1);
  private final Lock lock = new ReentrantLock();
  private final ReadWriteLock both = new ReentrantReadWriteLock();
  private final LongAdder hits = new LongAdder();
  private final Random random = new Random();
  private final ThreadLocal<List<String>> perThread = ThreadLocal.withInitial(ArrayList::new);
  private final Object monitor = new Object();
  private volatile boolean closed;
  @Untracked private volatile int hint;
  private int count;
  private int guarded;

  enum Colour { RED, GREEN }

  @Atomic
  public void irrevocable(Path file, Executor executor, PrintWriter out, List<String> list) throws IOException {
    System.err.printf("%d%n", count++); // finding: runs-alone
    Files.writeString(file, "text"); // finding: runs-alone
    IDS.incrementAndGet(); // finding: runs-alone
    IDS.updateAndGet(id -> id + 1); // finding: runs-alone
    cache.put("a", 1); // finding: runs-alone
    cache.keySet().remove("a"); // finding: runs-alone
    wrapped.add("a"); // finding: runs-alone
    vector.add("a"); // finding: runs-alone
    buffer.append("a"); // finding: runs-alone
    inbox.offer("a"); // finding: runs-alone
    latch.countDown(); // finding: runs-alone
    hits.increment(); // finding: runs-alone
    random.nextInt(6); // finding: runs-alone
    closed = true; // finding: runs-alone
    LOG.info("paid"); // finding: runs-alone
    LOG.log(Level.WARNING, "paid"); // finding: runs-alone
    executor.execute(() -> {}); // finding: runs-alone
    new Thread(() -> {}).start(); // finding: runs-alone
    out.println("a"); // finding: runs-alone
    list.parallelStream().count(); // finding: runs-alone
    list.forEach(System.out::println); // finding: runs-alone
    new IOException().printStackTrace(); // finding: runs-alone
    both.writeLock().lock(); // finding: runs-alone
    try (FileWriter writer = new FileWriter("log")) { // finding: runs-alone
      writer.write("a"); // finding: runs-alone
    }
    audit();
    locked(); // finding: runs-alone
  }

  private void audit() {
    System.out.println("audit"); // finding: runs-alone
  }

  private synchronized void locked() {
    count++;
  }

  @Atomic
  public void locks() {
    lock.lock(); // finding: runs-alone
    try {
      count++;
    } finally {
      lock.unlock();
    }
    synchronized (monitor) { // finding: runs-alone
      guarded++;
    }
  }

  public int properlySynchronized() {
    synchronized (monitor) {
      return guarded;
    }
  }

  public synchronized int lockThatWritersIgnore() {
    return count; // finding: outside-access
  }

  @Atomic
  public synchronized void both() {
    count++; // finding: runs-alone
  }

  @Atomic
  public String concurrent(Colour colour, Object any) throws Exception {
    count += cache.getOrDefault("a", 0) + IDS.get() + vector.size() + inbox.size() + hits.sum();
    count += latch.getCount() + (closed ? 1 : 0) + ThreadLocalRandom.current().nextInt(3);
    for (String listener : listeners) {
      count += listener.length() + cache.values().stream().mapToInt(value -> value).sum();
    }
    hint = count;
    LOG.fine("off");
    LOG.log(Level.FINEST, "off");
    perThread.get().add("a");
    new AtomicInteger().incrementAndGet();
    new Random(1).nextInt();
    new StringBuffer().append(1).append(2);
    new ConcurrentHashMap<String, String>().put("a", "b");
    Collections.synchronizedList(new ArrayList<String>()).add("a");
    ConcurrentHashMap.newKeySet().add("a");
    CompletableFuture.completedFuture(1).get();
    StringWriter text = new StringWriter();
    try (PrintWriter out = new PrintWriter(text)) {
      out.println(new Scanner("12").nextInt());
    }
    synchronized (text) {
      count += Math.max(1, (int) Math.random()) + System.nanoTime() + Instant.now().getNano();
    }
    switch (colour) {
      case RED -> count += Colour.valueOf("RED").ordinal() + TimeUnit.SECONDS.toMillis(1);
      default -> Objects.requireNonNull(any.toString() + any.hashCode() + any.getClass().getName());
    }
    if (count < 0) {
      throw new UncheckedIOException(new IOException("negative"));
    }
    assert count > 0;
    count += new BigDecimal("1.5").add(BigDecimal.ONE).intValue() + "a,b".split(",").length;
    count += Path.of("a").resolve("b").getNameCount() + DayOfWeek.values().length;
    quietly();
    return String.format("%s %s %s", UUID.randomUUID(), Thread.currentThread().getName(), LocalDate.now())
        + new SimpleDateFormat("yyyy").format(new Date())
        + new DecimalFormat("0.0").format(1.5)
        + Base64.getEncoder().encodeToString("a".getBytes());
  }

  @Untracked
  private void quietly() throws InterruptedException {
    System.out.println(count);
    Thread.sleep(1);
  }

  public int threadSafeAnyway() {
    System.out.println(perThread.get());
    return cache.size() + vector.size() + wrapped.size() + buffer.length() + hint + (closed ? 1 : 0);
  }

  @Atomic(irrevocable = true)
  public void declared() throws InterruptedException {
    System.out.println(count++);
    Thread.sleep(1); // finding: waits-in-transaction
  }

  @Atomic
  public void waits(Thread thread, CompletableFuture<Integer> future, ExecutorService pool) throws Exception {
    thread.join(); // finding: waits-in-transaction
    count += future.join(); // finding: waits-in-transaction
    pool.submit(() -> 1).get(); // finding: waits-in-transaction
    latch.await(); // finding: waits-in-transaction
    permits.acquire(); // finding: waits-in-transaction
    inbox.take(); // finding: waits-in-transaction
    inbox.poll(1, TimeUnit.SECONDS); // finding: waits-in-transaction
    monitor.wait(); // finding: waits-in-transaction
    LockSupport.parkNanos(1); // finding: waits-in-transaction
    count += future.getNow(0) + Optional.of(1).get();
    pause();
    Stm.retry();
  }

  private static void pause() throws InterruptedException {
    TimeUnit.MILLISECONDS.sleep(5); // finding: waits-in-transaction
  }

  public void waitsFirst(Future<Integer> future) throws Exception {
    int value = future.get();
    Stm.atomic(() -> count += value);
    System.out.println(value);
  }
}
