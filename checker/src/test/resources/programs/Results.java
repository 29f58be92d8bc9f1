import io.optimist.stm.*;
import java.util.*;
import java.util.function.*;
import java.util.stream.*;

/** Results that streams and collectors make, and functions that are kept for later. */
public class Results {
  static class Player { final String name; int score; Player(String n){name=n;} }
  record Row(String name, int score) {}
  static class Board {
    private final Map<String, Player> players = new HashMap<>();
    private final Map<String, int[]> counts = new HashMap<>();
    private final Map<Player, Long> seen = new HashMap<>();
    private final Deque<Runnable> tasks = new ArrayDeque<>();
    private final List<Consumer<String>> observers = new ArrayList<>();
    private int round; private Runnable hook;
    private StringBuilder sb = new StringBuilder();
    @Atomic public void score(String n) { players.computeIfAbsent(n, Player::new).score++; counts.computeIfAbsent(n, k -> new int[1])[0]++; round++; seen.put(players.get(n), 1L); sb.append(n);}
    @Atomic public List<Row> rows() { return players.values().stream().map(p -> new Row(p.name, p.score)).sorted(Comparator.comparing(Row::score)).collect(Collectors.toList()); }
    @Atomic public List<String> names() { return players.values().stream().sorted(Comparator.comparing(p -> p.score)).map(p -> p.name).toList(); }
    @Atomic public List<String> keys() { return new ArrayList<>(players.keySet()); }
    @Atomic public Set<String> keys2() { return Set.copyOf(players.keySet()); }
    @Atomic public String[] keys3() { return players.keySet().toArray(new String[0]); }
    @Atomic public List<Long> vals() { return List.copyOf(seen.values()); }
    @Atomic public Map<String,Integer> scores() { return players.values().stream().collect(Collectors.toMap(p -> p.name, p -> p.score)); }
    @Atomic public Map<Integer,Long> histogram() { return players.values().stream().collect(Collectors.groupingBy(p -> p.score, Collectors.counting())); }
    @Atomic public Map<String,Integer> scores2() { Map<String,Integer> m = new TreeMap<>(); players.forEach((k,p) -> m.put(k, p.score)); return Collections.unmodifiableMap(m); }
    @Atomic public int[] scores3() { return players.values().stream().mapToInt(p -> p.score).toArray(); }
    @Atomic public OptionalInt max() { return players.values().stream().mapToInt(p -> p.score).max(); }
    @Atomic public Optional<String> top() { return players.values().stream().max(Comparator.comparing(p -> p.score)).map(p -> p.name); }
    @Atomic public Optional<Integer> of(String n) { return Optional.ofNullable(players.get(n)).map(p -> p.score); }
    @Atomic public Optional<String> anyKey() { return players.keySet().stream().findFirst(); }
    @Atomic public IntSummaryStatistics stats() { return players.values().stream().collect(Collectors.summarizingInt(p -> p.score)); }
    @Atomic public Object count() { return players.values().stream().collect(Collectors.counting()); }
    @Atomic public Map<String,Player> shallow() { return new HashMap<>(players); } // finding: escaping-state
    @Atomic public int[] cell(String n) { return counts.get(n); } // finding: escaping-state
    @Atomic public CharSequence text() { return sb; } // finding: escaping-state
    @Atomic public StringBuilder text2() { return new StringBuilder(sb); }
    @Atomic public Optional<Player> evict(String n) { return Optional.ofNullable(players.remove(n)); }
    @Atomic public Map<String,Player> reset() { var old = new HashMap<>(players); players.clear(); return old; }
    @Atomic public Board self() { round++; return this; }
    @Atomic public void later() { tasks.add(() -> round++); }
    @Atomic public void runAll() { while (!tasks.isEmpty()) tasks.poll().run(); }
    @Atomic public void arm() { hook = () -> round--; } // finding: outside-access
    public void fire() { Stm.atomic(() -> hook).run(); }
    @Atomic public void observe(Consumer<String> c) { observers.add(c); }
    @Atomic public void tell() { var copy = List.copyOf(observers); Stm.afterCommit(() -> copy.forEach(o -> o.accept("x"))); }
    @Atomic public void tell2() { for (var o : observers) Stm.afterCommit(() -> o.accept("x")); }
    @Atomic public void tell3() { Stm.afterCommit(() -> observers.forEach(o -> o.accept("x"))); } // finding: outside-access
    @Atomic public void tell4() { Stm.afterCommit(this::announce); }
    private void announce() { System.out.println("x"); }
    public void print() { for (Row r : rows()) System.out.println(r); evict("a").ifPresent(p -> System.out.println(p.score)); reset().values().forEach(p -> p.score = 0); }
    @Atomic public void viaCtor() { new Logger(); }
    @Atomic public Supplier<List<String>> lazyKeys() { return this::keys; }
    public static Board copyOf(Board b) { Board c = new Board(); c.round = Stm.atomic(() -> b.round); return c; }
    public <T> T read(Function<Board,T> f) { return Stm.atomic(() -> f.apply(this)); }
    public int round() { return read(b -> b.round); }
  }
  static class Logger { Logger() { System.out.println("made"); } } // finding: runs-alone
  static class Lazy { static final Map<String,String> M = load(); static Map<String,String> load() { System.out.println("x"); return new HashMap<>(); }
    @Atomic static String get() { return M.get("a"); } }
  static class Tree {
    private class N { N l, r; int k; int size() { return 1 + (l == null ? 0 : l.size()); } @Override public String toString() { return "" + k; } }
    private N root;
    @Atomic public void add(int k) { root = ins(root, k); }
    private N ins(N n, int k) { if (n == null) { N x = new N(); x.k = k; return x; } if (k < n.k) n.l = ins(n.l, k); else n.r = ins(n.r, k); return n; }
    @Atomic public int size() { return root.size(); }
    public int depth() { return depth(root); } // finding: outside-access
    private int depth(N n) { return n == null ? 0 : 1 + depth(n.l); } // finding: outside-access
  }
}
