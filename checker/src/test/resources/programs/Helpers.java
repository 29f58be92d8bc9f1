import io.optimist.stm.*;
import java.util.*;

/** Plain classes and helpers are judged by who calls them, and on which object. */
public class Helpers {
  static class Counter {
    private int count;

    public void increment() {
      count++;
    }

    public int get() {
      return count;
    }
  }

  static class Address {
    String city;
  }

  static class Key {
    private final String text = "key";
    private int hash;

    @Override
    public int hashCode() {
      if (hash == 0) {
        hash = text.hashCode();
      }
      return hash;
    }
  }

  @Untracked
  static class Statistics {
    int calls;
  }

  static class Wallet {
    private long coins;

    @Atomic
    public void add(long more) {
      coins += more;
    }

    public boolean richerThan(Wallet other) {
      return Stm.atomic(() -> coins) > other.coins; // finding: outside-access
    }
  }

  public static final class Ticket {
    private int uses;

    private Ticket() {}
  }

  interface Policy {
    void apply(Helpers target);
  }

  static class Doubling implements Policy {
    @Override
    public void apply(Helpers target) {
      target.level *= 2;
    }
  }

  private final Counter inside = new Counter();
  private final Counter outside = new Counter();
  private final Address home = new Address();
  private final Address scratch = new Address();
  private final List<Address> branches = List.of(new Address(), new Address());
  private final Key key = new Key();
  private final Statistics statistics = new Statistics();
  private final Map<String, Wallet> wallets = new HashMap<>();
  private final Ticket ticket = new Ticket();
  private final Policy policy = new Doubling();
  private int level;
  private int limit = 10;

  public Helpers() {
    initialise();
  }

  private void initialise() {
    level = 1;
    home.city = "Oslo";
  }

  @Atomic
  public void change(String city) {
    inside.increment();
    home.city = city;
    branches.get(0).city = city;
    statistics.calls += key.hashCode() + inside.get();
    wallets.computeIfAbsent(city, name -> new Wallet()).add(1);
    ticket.uses++;
    policy.apply(this);
    raise(limit);
    usedBothWays();
    new Inner().lower();
  }

  void raise(int steps) {
    if (steps > 0) {
      level++;
      raise(steps - 1);
    }
  }

  private int usedBothWays() {
    return level; // finding: outside-access
  }

  public int level() {
    return usedBothWays();
  }

  public int unrelated(int newLimit) {
    limit = newLimit;
    outside.increment();
    scratch.city = "Rome";
    Counter local = new Counter();
    local.increment();
    return outside.get() + statistics.calls + key.hashCode();
  }

  public String cities() {
    String all = home.city; // finding: outside-access
    for (Address branch : branches) {
      all += branch.city; // finding: outside-access
    }
    return all;
  }

  @Atomic
  public Address home() {
    return home; // finding: escaping-state
  }

  @Atomic
  public String city() {
    return home.city;
  }

  @Atomic
  public Wallet guardsItself(String name) {
    return wallets.get(name);
  }

  @Atomic
  public Ticket opaque() {
    return ticket;
  }

  static class Parcel {
    int weight;
  }

  private final List<Parcel> parcels = new ArrayList<>();

  @Atomic
  public Parcel handle() {
    Parcel parcel = new Parcel();
    parcels.add(parcel);
    return parcel;
  }

  @Atomic
  public void fill(Parcel parcel) {
    parcel.weight++;
  }

  public int weigh() {
    return handle().weight; // finding: outside-access
  }

  public void awaitLevel() {
    if (level == 0) {
      Stm.retry();
    }
  }

  class Inner {
    void lower() {
      level--;
    }

    int read() {
      return level; // finding: outside-access
    }
  }
}
