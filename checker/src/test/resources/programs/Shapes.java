import io.optimist.stm.*;
import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;
import java.util.function.*;

/** Small classes of many shapes: static state, initialisers, subclasses and default methods. */
public class Shapes {
  static class Stack<T> {
    private Object[] items = new Object[4];
    private int size;
    @Atomic public void push(T x) { if (size == items.length) items = Arrays.copyOf(items, size*2); items[size++] = x; }
    @Atomic @SuppressWarnings("unchecked") public T pop() { T x = (T) items[--size]; items[size] = null; return x; }
    @Atomic public Object[] raw() { return items; } // finding: escaping-state
    @Atomic public Object[] copy() { return Arrays.copyOf(items, size); }
    @Atomic public List<Object> asList() { return Arrays.asList(items); } // finding: escaping-state
    public boolean isEmpty() { return size == 0; } // finding: outside-access
  }
  static class Account {
    long balance;
    Account(long b) { balance = b; }
    Account(Account other) { balance = other.balance; }
    public long getBalance() { return balance; }
    public void withdraw(long a) { balance -= a; }
  }
  static class Bank {
    final List<Account> accounts = new ArrayList<>();
    static final List<String> LOG = new ArrayList<>();
    static int next;
    @Atomic void open() { accounts.add(new Account(next++)); LOG.add("x"); }
    @Atomic void pay(int i) { Account a = accounts.get(i); if (a.getBalance() > 0) a.withdraw(1); }
    @Atomic Account copyOf(int i) { return new Account(accounts.get(i)); }
    @Atomic static List<String> log() { return LOG; } // finding: escaping-state
    static void resetIds() { next = 0; } // finding: outside-access
    @Atomic List<String> sub() { return LOG.subList(0, 1); } // finding: escaping-state
    @Atomic Supplier<Integer> safe() { return () -> Stm.atomic(() -> next); }
    @Atomic Runnable safe2() { return this::open; }
    @Atomic Runnable unsafe() { return this::wipe; }
    private void wipe() { accounts.clear(); } // finding: outside-access
    @Atomic String joined() { return String.join(",", LOG) + LOG; }
    @Atomic List<String> drain() { List<String> out = new ArrayList<>(LOG); LOG.clear(); return out; }
    @Atomic void iface(Runnable r, Comparable<String> c, CharSequence s, Iterable<String> it, Callable<String> k, Map<String,String> m, Number n) throws Exception { r.run(); c.compareTo("a"); s.length(); for (String x : it) k.call(); m.put("a","b"); n.intValue(); }
    @Atomic void exit() { System.exit(1); } // finding: runs-alone
    @Atomic void conc(ConcurrentMap<String,String> m, Queue<String> q) { q.add("a"); m.get("a");
      m.putIfAbsent("a","b"); } // finding: runs-alone
    @Atomic void hooksleep(Future<String> f) { Stm.afterCommit(() -> { try { f.get(); Thread.sleep(1);} catch (Exception e) { e.printStackTrace(); } }); }
    @Atomic void lambdaWait(List<CompletableFuture<String>> fs) { fs.forEach(CompletableFuture::join); } // finding: waits-in-transaction
    void block(CountDownLatch l) { Stm.atomic(() -> { next++;
      System.out.println(next); }); } // finding: runs-alone
  }
  static class Config {
    static final Map<String,String> M = new HashMap<>();
    static int loaded;
    static { M.put("a","b"); loaded = 1; init(); System.out.println("x"); }
    private static void init() { loaded++; }
    @Atomic static void set(String k) { M.put(k,k); loaded++; }
  }
  static class Sub extends Bank {
    Sub() { accounts.add(new Account(1)); }
    int n() { return accounts.size(); } // finding: outside-access
  }
  static class Cache {
    final AtomicInteger hits = new AtomicInteger();
    @Untracked int misses;
    @Untracked final List<String> trace = Collections.synchronizedList(new ArrayList<>());
    int v; int onlyRead;
    @Atomic int get() { misses++; v += onlyRead; count(); return v; }
    @Untracked void count() { hits.incrementAndGet(); }
    int misses() { onlyRead = 3; return misses + hits.get(); }
    static final TransactionLocal<List<String>> T = TransactionLocal.withInitial(ArrayList::new);
    @Atomic List<String> t() { T.get().add("a"); return T.get(); }
    @Atomic int[] fresh() { int[] r = new int[2]; r[0] = v; return r; }
    Cache twin() { Cache c = new Cache(); c.v = 3; return c; }
    static Cache build(int n) { Cache c = new Cache(); for (int i = 0; i < n; i++) c.v += i; c.get(); return c; }
    @Override public boolean equals(Object o) { return o instanceof Cache c && c.v == 1; } // finding: outside-access
  }
  static class Leaky {
    static Leaky last; int n;
    Leaky(Executor e) { n = 1; e.execute(this::inc);
      n = 2; } // finding: outside-access
    @Atomic void inc() { n++; }
  }
  static class Task implements Runnable {
    int done; final Cache cache;
    Task(Cache c) { cache = c; }
    public void run() { Stm.atomic(() -> { done++; });
      cache.v++; } // finding: outside-access
  }
  interface Counter { @Atomic default void twice() { inc(); inc(); } void inc(); }
  static class Impl implements Counter { int n; public void inc() { n++; } }
}
