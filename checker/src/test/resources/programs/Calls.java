import io.optimist.stm.*;
import java.io.*;
import java.lang.ref.*;
import java.net.*;
import java.nio.*;
import java.nio.charset.*;
import java.nio.file.*;
import java.security.*;
import java.text.*;
import java.time.*;
import java.time.format.*;
import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;
import java.util.concurrent.locks.*;
import java.util.logging.*;
import java.util.zip.*;

/** Calls of the JDK. When it is run, it prints the methods that the agent makes irrevocable. */
public class Calls {
  static final Logger LOG = Logger.getLogger("calls");
  final AtomicLong atomic = new AtomicLong();
  final AtomicReference<String> reference = new AtomicReference<>();
  final LongAdder adder = new LongAdder();
  final Map<String, Integer> map = new ConcurrentHashMap<>();
  final Set<String> skipList = new ConcurrentSkipListSet<>();
  final Queue<String> queue = new ConcurrentLinkedQueue<>();
  final Queue<String> bounded = new ArrayBlockingQueue<>(1, false, List.of("a"));
  final List<String> copyOnWrite = new CopyOnWriteArrayList<>();
  final List<String> wrapped = Collections.synchronizedList(new ArrayList<>(List.of("a")));
  final List<String> vector = new Vector<>();
  final Stack<String> stack = new Stack<>();
  final Hashtable<String, String> table = new Hashtable<>();
  final Properties properties = new Properties();
  final StringBuffer buffer = new StringBuffer();
  final Random random = new Random();
  final SecureRandom secure = new SecureRandom();
  final DecimalFormat decimals = new DecimalFormat("0.0");
  final DateFormat dates = new SimpleDateFormat("yyyy");
  final Writer writer = new StringWriter();
  final OutputStream bytes = new ByteArrayOutputStream();
  final ReentrantLock lock = new ReentrantLock();
  final Semaphore permits = new Semaphore(1);
  final ThreadLocal<String> local = new ThreadLocal<>();
  volatile boolean flag;
  int count;

  @Atomic void alone0() throws Exception { atomic.incrementAndGet(); } // finding: runs-alone
  @Atomic void alone1() throws Exception { atomic.set(1); } // finding: runs-alone
  @Atomic void alone2() throws Exception { reference.compareAndSet(null, null); } // finding: runs-alone
  @Atomic void alone3() throws Exception { adder.add(1); } // finding: runs-alone
  @Atomic void alone4() throws Exception { map.put("a", 1); } // finding: runs-alone
  @Atomic void alone5() throws Exception { map.merge("a", 1, Integer::sum); } // finding: runs-alone
  @Atomic void alone6() throws Exception { skipList.add("a"); skipList.remove("a"); } // finding: runs-alone
  @Atomic void alone7() throws Exception { queue.offer("a"); queue.poll(); } // finding: runs-alone
  @Atomic void alone8() throws Exception { copyOnWrite.add("a"); } // finding: runs-alone
  @Atomic void alone9() throws Exception { vector.add("a"); } // finding: runs-alone
  @Atomic void alone10() throws Exception { stack.push("a"); } // finding: runs-alone
  @Atomic void alone11() throws Exception { table.put("a", "b"); } // finding: runs-alone
  @Atomic void alone12() throws Exception { properties.setProperty("a", "b"); } // finding: runs-alone
  @Atomic void alone13() throws Exception { random.nextDouble(); } // finding: runs-alone
  @Atomic void alone14() throws Exception { Collections.shuffle(new ArrayList<>(List.of(1, 2)), random); } // finding: runs-alone
  @Atomic void alone15() throws Exception { decimals.format(1.5); } // finding: runs-alone
  @Atomic void alone16() throws Exception { writer.write("a"); } // finding: runs-alone
  @Atomic void alone17() throws Exception { bytes.write(1); } // finding: runs-alone
  @Atomic void alone18() throws Exception { System.out.flush(); } // finding: runs-alone
  @Atomic void alone19() throws Exception { lock.lock(); lock.unlock(); } // finding: runs-alone
  @Atomic void alone20() throws Exception { permits.release(); } // finding: runs-alone
  @Atomic void alone21() throws Exception { new Thread(); } // finding: runs-alone
  @Atomic void alone22() throws Exception { new File("none").exists(); } // finding: runs-alone
  @Atomic void alone23() throws Exception { Files.exists(Path.of("none")); } // finding: runs-alone
  @Atomic void alone24() throws Exception { System.setProperty("a", "b"); } // finding: runs-alone
  @Atomic void alone25() throws Exception { Logger.getLogger("a"); } // finding: runs-alone
  @Atomic void alone26() throws Exception { List.of(1, 2).parallelStream().count(); } // finding: runs-alone
  @Atomic void alone27() throws Exception { CompletableFuture.runAsync(() -> {}); } // finding: runs-alone
  @Atomic void alone28() throws Exception { ByteBuffer.allocateDirect(1); } // finding: runs-alone
  @Atomic void alone29() throws Exception { Runtime.getRuntime().freeMemory(); } // finding: runs-alone
  @Atomic void alone30() throws Exception { flag = true; } // finding: runs-alone
  @Atomic void alone31() throws Exception { synchronized (this) { count++; } } // finding: runs-alone
  @Atomic void alone32() throws Exception { synchronized (Calls.class) { count++; } } // finding: runs-alone
  @Atomic void alone33() throws Exception { wrapped.set(0, "a"); } // finding: runs-alone
  @Atomic void alone34() throws Exception { buffer.append(1); } // finding: runs-alone

  @Atomic void concurrent0() throws Exception { atomic.get(); atomic.toString(); reference.get(); adder.sum(); }
  @Atomic void concurrent1() throws Exception { map.get("a"); map.size(); map.containsKey("a"); map.forEach((key, value) -> count++); }
  @Atomic void concurrent2() throws Exception { new HashMap<>(map); map.keySet().iterator().hasNext(); map.toString(); }
  @Atomic void concurrent3() throws Exception { skipList.contains("a"); queue.peek(); queue.isEmpty(); bounded.peek(); bounded.contains("a"); }
  @Atomic void concurrent4() throws Exception { copyOnWrite.stream().count(); permits.availablePermits(); lock.isLocked(); }
  @Atomic void concurrent5() throws Exception { vector.size(); vector.contains("a"); vector.stream().count(); stack.isEmpty(); }
  @Atomic void concurrent6() throws Exception { for (String each : vector) count++; }
  @Atomic void concurrent7() throws Exception { table.get("a"); table.containsKey("a"); properties.getProperty("a"); }
  @Atomic void concurrent8() throws Exception { dates.format(new Date()); }
  @Atomic void concurrent9() throws Exception { secure.nextInt(); UUID.randomUUID(); Math.random(); ThreadLocalRandom.current().nextLong(9); }
  @Atomic void concurrent10() throws Exception { local.set("a"); local.get(); local.remove(); }
  @Atomic void concurrent11() throws Exception { LOG.fine("a"); LOG.isLoggable(Level.FINE); }
  @Atomic void concurrent12() throws Exception { new AtomicLong().addAndGet(2); new LongAdder().increment(); new Random(1).nextInt(); }
  @Atomic void concurrent13() throws Exception { new Vector<String>().add("a"); new Stack<String>().push("a"); new Hashtable<>().put(1, 1); }
  @Atomic void concurrent14() throws Exception { ReentrantLock own = new ReentrantLock(); own.lock(); own.unlock(); }
  @Atomic void concurrent15() throws Exception { new LinkedBlockingQueue<String>().put("a"); }
  @Atomic void concurrent16() throws Exception { new PrintStream(new ByteArrayOutputStream()).println(1); }
  @Atomic void concurrent17() throws Exception { new BufferedReader(new StringReader("a")).readLine(); }
  @Atomic void concurrent18() throws Exception { new DataOutputStream(new ByteArrayOutputStream()).writeInt(1); }
  @Atomic void concurrent19() throws Exception { new File("a", "b").getName(); Path.of("a").resolve("b").getFileName(); }
  @Atomic void concurrent20() throws Exception { ByteBuffer.allocate(8).putInt(1).flip().getInt(); }
  @Atomic void concurrent21() throws Exception { MessageDigest.getInstance("SHA-256").digest("a".getBytes(StandardCharsets.UTF_8)); }
  @Atomic void concurrent22() throws Exception { NumberFormat.getInstance().format(1); MessageFormat.format("{0}", 1); }
  @Atomic void concurrent23() throws Exception { LocalDateTime.now().plusDays(1).format(DateTimeFormatter.ISO_DATE); Clock.systemUTC().millis(); }
  @Atomic void concurrent24() throws Exception { Calendar.getInstance().add(Calendar.DATE, 1); ZoneId.systemDefault(); Duration.ofSeconds(1).toMillis(); }
  @Atomic void concurrent25() throws Exception { getClass().getSimpleName(); getClass().getDeclaredField("count").getInt(this); }
  @Atomic void concurrent26() throws Exception { System.getProperty("a"); System.getenv("A"); Integer.getInteger("a"); System.lineSeparator(); }
  @Atomic void concurrent27() throws Exception { Thread.yield(); Thread.currentThread().isInterrupted(); Thread.currentThread().getName(); }
  @Atomic void concurrent28() throws Exception { "a b".replaceAll(" ", "").toUpperCase(Locale.ROOT).lines().count(); "%d".formatted(1); }
  @Atomic void concurrent29() throws Exception { new IllegalStateException("a", new IOException()).getCause().getMessage(); }
  @Atomic void concurrent30() throws Exception { new WeakReference<>(this).get(); new WeakHashMap<>().put(this, 1); }
  @Atomic void concurrent31() throws Exception { CompletableFuture.completedFuture(1).thenApply(one -> one + 1).join(); }
  @Atomic void concurrent32() throws Exception { URI.create("a:b").getScheme(); HexFormat.of().toHexDigits(1); new CRC32().update(1); }
  @Atomic void concurrent33() throws Exception { Thread.State.NEW.name(); DayOfWeek.values(); Objects.toString(this); }
  @Atomic void concurrent34() throws Exception { Object own = new Object(); synchronized (own) { count++; } }
  @Atomic void concurrent35() throws Exception { bounded.iterator(); }
  @Atomic void concurrent36() throws Exception { wrapped.get(0); }
  @Atomic void concurrent37() throws Exception { vector.toString(); }
  @Atomic void concurrent38() throws Exception { table.keys(); }
  @Atomic void concurrent39() throws Exception { buffer.length(); }
  @Atomic void concurrent40() throws Exception { synchronized (this) { Math.abs(count); } count++; }
  @Atomic synchronized void concurrent41() throws Exception { Math.abs(count); }

  public static void main(String[] args) throws Exception {
    Calls calls = new Calls();
    for (var method : Calls.class.getDeclaredMethods()) {
      if (method.isAnnotationPresent(Atomic.class)) {
        method.invoke(calls); // The JDK fills its caches.
        method.invoke(calls);
        long before = Stm.stats().irrevocable();
        method.invoke(calls);
        if (Stm.stats().irrevocable() > before) {
          System.out.println(method.getName());
        }
      }
    }
  }
}
