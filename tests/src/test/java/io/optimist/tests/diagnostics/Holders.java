package io.optimist.tests.diagnostics;

import io.optimist.stm.Atomic;
import io.optimist.stm.Stm;
import io.optimist.tests.harness.Intruder;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Methods that each lose one attempt inside a collection, at a line that ends with their name. */
final class Holders {
  private static final Map<String, Integer> TOTALS = new HashMap<>(Map.of("a", 1));

  private final Intruder intruder = new Intruder();
  private final Map<Key, Integer> stock = new HashMap<>(Map.of(new Key(1), 1));
  private final Map<String, List<String>> groups = new TreeMap<>(Map.of("a", new ArrayList<>()));
  private Map<String, Integer> view = Map.of();
  private final String[] names = {"a"};

  /** The map calls back into this class before it reaches the contended node. */
  private record Key(int id) {
    @Override
    public int hashCode() {
      return Integer.hashCode(id);
    }
  }

  static void provokeAll() {
    var h = new Holders();
    var unused = h.stock.entrySet(); // Making this view in a transaction would lock the map.
    h.against(() -> h.stock.put(new Key(1), 2)).lookUp();
    h.against(() -> h.stock.put(new Key(1), 3)).iterate();
    h.against(() -> h.stock.put(new Key(1), 4)).throughHelper();
    h.against(() -> TOTALS.put("a", 2)).inStatic();
    h.against(() -> h.groups.get("a").add("b")).nested();
    Map<String, Integer> loose = new HashMap<>(Map.of("a", 1));
    h.against(() -> loose.put("a", 2)).inArgument(loose);
    Map<String, Integer> wrapped = new HashMap<>(Map.of("a", 1));
    h.view = Collections.unmodifiableMap(wrapped);
    h.against(() -> wrapped.put("a", 2)).throughView();
    try {
      h.outOfBounds(Integer.MAX_VALUE);
    } catch (ArrayIndexOutOfBoundsException expected) {
      // The report must not have looked there either.
    }
  }

  private Holders against(Runnable change) {
    intruder.arm(() -> Stm.atomic(change));
    return this;
  }

  @Atomic
  void lookUp() {
    var key = new Key(1);
    Integer unused = stock.get(key); // lookUp
    intruder.strike();
  }

  @Atomic
  int iterate() {
    int sum = 0;
    for (Map.Entry<Key, Integer> entry : stock.entrySet()) { // iterate
      sum += entry.getValue();
    }
    intruder.strike();
    return sum;
  }

  @Atomic
  void throughHelper() {
    countOf(stock);
    intruder.strike();
  }

  private static int countOf(Map<Key, Integer> counts) {
    return counts.get(new Key(1)); // throughHelper
  }

  @Atomic
  void inStatic() {
    Integer unused = TOTALS.get("a"); // inStatic
    intruder.strike();
  }

  @Atomic
  int nested() {
    List<String> group = groups.get("a");
    int size = group.size(); // nested
    intruder.strike();
    return size;
  }

  @Atomic
  void inArgument(Map<String, Integer> map) {
    Integer unused = map.get("a"); // inArgument
    intruder.strike();
  }

  @Atomic
  void throughView() {
    Integer unused = view.get("a"); // throughView
    intruder.strike();
  }

  @Atomic
  String outOfBounds(int index) {
    return names[index];
  }
}
