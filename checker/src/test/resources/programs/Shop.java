import io.optimist.stm.*;
import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;
import java.util.function.*;
import java.util.stream.*;
import java.math.*;
import java.time.*;

/** A small application, with the shapes of code that applications have. */
public class Shop {
  record Order(String id, List<String> items) {}

  static final class Item {
    final String name;
    int stock;
    private long sold;

    Item(String name, int stock) {
      this.name = name;
      this.stock = stock;
    }

    Item copy() {
      Item copy = new Item(name, stock);
      copy.sold = sold;
      return copy;
    }

    void take() {
      stock--;
      sold++;
    }

    boolean scarce() {
      return stock < 3; // finding: outside-access
    }
  }

  enum Registry {
    INSTANCE;

    private int count;

    @Atomic
    void register() {
      count++;
    }

    int count() {
      return count; // finding: outside-access
    }
  }

  static final class Box<T> {
    private T value;

    static <T> Box<T> of(T value) {
      Box<T> box = new Box<>();
      box.value = value;
      return box;
    }

    @Atomic
    T get() {
      return value;
    }

    @Atomic
    void update(UnaryOperator<T> change) {
      value = change.apply(value);
    }
  }

  abstract static class Step {
    int runs;

    @Atomic
    final void run() {
      runs++;
      perform();
    }

    protected abstract void perform();
  }

  static class Restock extends Step {
    private int amount;

    @Override
    protected void perform() {
      amount += runs;
    }
  }

  static class Announce extends Step {
    @Override
    public void perform() {
      runs++;
      System.out.println("step"); // finding: runs-alone
    }
  }

  interface Listener {
    void changed(int total);
  }

  interface Mailer {
    void send(String text);
  }

  static class Journal extends ArrayList<String> {}

  static class Node {
    int key;
    Node next;
  }

  private final Map<String, Item> items = new HashMap<>();
  private final Map<String, Order> orders = new LinkedHashMap<>();
  private final Map<String, Item> concurrent = new ConcurrentHashMap<>();
  private final List<Listener> listeners = new CopyOnWriteArrayList<>();
  private final AtomicReference<Item> featured = new AtomicReference<>(new Item("a", 1));
  private final PriorityQueue<Item> byStock = new PriorityQueue<>(Comparator.comparingInt(item -> item.stock));
  private final Journal journal = new Journal();
  private final Set<String> given;
  private final Mailer mailer;
  private final Box<String> motto = Box.of("a");
  private final Item[] shelf = {new Item("b", 1)};
  private final Date changed = new Date();
  private BigDecimal revenue = BigDecimal.ZERO;
  private Node head;
  private int total;
  private Item best;

  public Shop(Set<String> given, Mailer mailer, List<Item> initial) {
    this.given = given;
    this.mailer = mailer;
    for (Item item : initial) {
      items.put(item.name, item);
    }
    concurrent.put("a", new Item("a", 1));
    listeners.add(now -> total = now);
  }

  public static Shop open(Mailer mailer) {
    Shop shop = new Shop(new HashSet<>(), mailer, List.of(new Item("tea", 3)));
    shop.total = 5;
    shop.journal.add("opened");
    return shop;
  }

  @Atomic
  public Order buy(String name) {
    Item item = items.get(name);
    item.take();
    best = item;
    byStock.add(item);
    concurrent.get(name).stock++;
    featured.get().stock++;
    shelf[0].stock++;
    revenue = revenue.add(BigDecimal.ONE);
    given.add(name);
    journal.add(name);
    changed.setTime(1);
    motto.update(old -> old + total);
    Order order = new Order(name, List.of(name));
    orders.put(name, order);
    for (Listener listener : listeners) {
      listener.changed(++total);
    }
    Stm.afterCommit(() -> mailer.send(order.id() + item.name + order.items()));
    Stm.afterCommit(() -> mailer.send("left " + item.stock)); // finding: outside-access
    Node node = new Node();
    node.next = head;
    head = node;
    head.key++;
    return order;
  }

  @Atomic
  public Item snapshot(String name) {
    return items.get(name).copy();
  }

  @Atomic
  public List<Item> snapshots() {
    return items.values().stream().map(Item::copy).toList();
  }

  @Atomic
  public Collection<Item> all() {
    return items.values(); // finding: escaping-state
  }

  @Atomic
  public Item scarcest() {
    return Collections.min(items.values(), Comparator.comparingInt(item -> item.stock)); // finding: escaping-state
  }

  @Atomic
  public Item first() {
    return items.values().stream().filter(item -> item.stock > 0).findFirst().orElseThrow(); // finding: escaping-state
  }

  @Atomic
  public Date changed() {
    return changed; // finding: escaping-state
  }

  @Atomic
  public List<String> journal() {
    List<String> alias = current();
    return alias; // finding: escaping-state
  }

  private List<String> current() {
    return journal;
  }

  @Atomic
  public Collection<Order> orders(boolean copy) {
    if (copy) {
      return new ArrayList<>(orders.values());
    }
    return orders.values(); // finding: escaping-state
  }

  @Atomic
  public Node detachAll() {
    Node all = head;
    head = null;
    return all;
  }

  @Atomic
  public BigDecimal revenue() {
    return revenue;
  }

  public int report() {
    int sum = snapshot("a").stock + motto.get().length();
    for (Item item : snapshots()) {
      sum += item.stock;
    }
    for (Node node = detachAll(); node != null; node = node.next) {
      sum += node.key;
    }
    sum += concurrent.get("a").stock; // finding: outside-access
    sum += featured.get().stock; // finding: outside-access
    sum += shelf[0].stock; // finding: outside-access
    sum += given.size(); // finding: outside-access
    sum += journal.size(); // finding: outside-access
    sum += revenue.intValue(); // finding: outside-access
    sum += shelf[0].name.length();
    Item chosen = Stm.atomic(() -> best.copy());
    return sum + chosen.stock + Stm.atomic(() -> orders.get("a")).items().size();
  }

  public void checkThenAct() {
    if (total > 0) { // finding: outside-access
      Stm.atomic(() -> total--);
    }
    try {
      buy("a");
    } catch (RuntimeException e) {
      total = 0; // finding: outside-access
    }
  }

  public void writesOnlyInMixedMode() {
    if (Stm.inTransaction()) {
      buy("b");
    }
  }

  private class View {
    int total() {
      return total; // finding: outside-access
    }
  }

  public int viewed() {
    return new View().total();
  }
}
