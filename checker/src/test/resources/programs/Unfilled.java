import io.optimist.stm.*;
import java.util.*;

/** State that something else than the program fills, such as a framework. */
public class Unfilled {
  static class Item {
    int stock;
  }

  static class Seat {
    boolean taken;

    void take() {
      taken = true;
    }
  }

  private final Map<String, Item> items = new HashMap<>();
  private final Map<String, List<String>> tags = new HashMap<>();
  private final Map<String, Object> values = new HashMap<>();
  private final Seat[] seats = new Seat[4];
  private List<String> injected;

  @Atomic
  public void sell(String name) {
    items.get(name).stock--;
    tags.get(name).add("sold");
    seats[0].take();
    injected.add(name);
    values.put(name, 1);
  }

  @Atomic
  public Item item(String name) {
    return items.get(name); // finding: escaping-state
  }

  @Atomic
  public List<String> tags(String name) {
    return tags.get(name); // finding: escaping-state
  }

  @Atomic
  public Object value(String name) {
    return values.get(name);
  }

  public boolean any(Item item, Seat[] row) {
    boolean any = item.stock > 0; // finding: outside-access
    any |= row[0].taken; // finding: outside-access
    any |= seats[1].taken; // finding: outside-access
    return any | injected.isEmpty(); // finding: outside-access
  }
}
