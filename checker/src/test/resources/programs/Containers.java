import io.optimist.stm.*;
import java.util.*;
import java.util.stream.*;

/** Arrays, collections and their views, in instance and static fields. */
public class Containers {
  private static final Map<String, Integer> TOTALS = new HashMap<>();
  private static final int[] SQUARES = {0, 1, 4};
  private static long serial;

  static {
    TOTALS.put("none", 0);
    serial = 100;
  }

  private final int[] slots = new int[8];
  private final long[][] grid = new long[4][4];
  private final List<String> names = new ArrayList<>();
  private final List<String> namesView = Collections.unmodifiableList(names);
  private final List<String> fixed = new ArrayList<>(List.of("a"));
  private final Map<String, List<String>> tags = new TreeMap<>();
  private final StringBuilder journal = new StringBuilder();
  private final BitSet seats = new BitSet();
  private final int[] sorted = new int[4];
  private List<String> frozen = List.of();

  public Containers() {
    slots[0] = 1;
    names.add("first");
    serial++; // finding: outside-access
  }

  @Atomic
  public void add(String name) {
    slots[SQUARES[1]]++;
    grid[1][2] = ++serial;
    names.add(name + fixed.get(0));
    TOTALS.merge(name, 1, Integer::sum);
    tags.computeIfAbsent(name, key -> new ArrayList<>()).add("new");
    journal.append(name).append(';');
    seats.set(3);
    Arrays.sort(sorted);
    List<String> next = new ArrayList<>(frozen);
    next.add(name);
    frozen = next;
  }

  public int slot(int at) {
    return slots[at]; // finding: outside-access
  }

  public int capacity() {
    return slots.length + grid[0].length + SQUARES[2] + fixed.size();
  }

  public long cell() {
    long[] row = grid[1];
    return row[2]; // finding: outside-access
  }

  public static int total(String name) {
    return TOTALS.getOrDefault(name, 0); // finding: outside-access
  }

  public int letters() {
    int letters = 0;
    for (String name : names) { // finding: outside-access
      letters += name.length();
    }
    return letters;
  }

  public long longNames() {
    return names.stream() // finding: outside-access
        .filter(name -> name.length() > 3)
        .count();
  }

  public int throughView() {
    return namesView.size(); // finding: outside-access
  }

  public List<String> copyOutside() {
    return new ArrayList<>(names); // finding: outside-access
  }

  public List<String> plainGetter() {
    return names; // finding: outside-access
  }

  public void wipe() {
    Arrays.fill(slots, 0); // finding: outside-access
    seats.clear(); // finding: outside-access
    System.arraycopy(SQUARES, 0, sorted, 0, 3); // finding: outside-access
  }

  @Override
  public String toString() {
    return "journal " + journal; // finding: outside-access
  }

  @Atomic
  public int[] slots() {
    return slots; // finding: escaping-state
  }

  @Atomic
  public int[] slotsCopy() {
    return slots.clone();
  }

  @Atomic
  public long[][] shallowCopy() {
    return grid.clone(); // finding: escaping-state
  }

  @Atomic
  public List<String> readOnly() {
    return Collections.unmodifiableList(names); // finding: escaping-state
  }

  @Atomic
  public Iterator<String> iterator() {
    return names.iterator(); // finding: escaping-state
  }

  @Atomic
  public Stream<Integer> lengths() {
    return names.stream().map(String::length); // finding: escaping-state
  }

  @Atomic
  public Set<String> keys() {
    return tags.keySet(); // finding: escaping-state
  }

  @Atomic
  public List<String> tagsOf(String name) {
    return tags.get(name); // finding: escaping-state
  }

  @Atomic
  public List<String> tagsCopy(String name) {
    return new ArrayList<>(tags.getOrDefault(name, List.of()));
  }

  @Atomic
  public Set<String> keysCopy() {
    return new TreeSet<>(tags.keySet());
  }

  @Atomic
  public Map<String, List<String>> deepCopy() {
    Map<String, List<String>> copy = new HashMap<>();
    tags.forEach((key, value) -> copy.put(key, List.copyOf(value)));
    for (Map.Entry<String, List<String>> entry : tags.entrySet()) {
      copy.put(entry.getKey(), new ArrayList<>(entry.getValue()));
    }
    return copy;
  }

  @Atomic
  public Map<String, List<String>> deepCopyByStream() {
    return tags.entrySet().stream()
        .collect(Collectors.toMap(Map.Entry::getKey, entry -> List.copyOf(entry.getValue())));
  }

  @Atomic
  public List<String> collected() {
    return names.stream().sorted().collect(Collectors.toList());
  }

  @Atomic
  public List<String> neverChangedInPlace() {
    return frozen;
  }

  @Atomic
  public List<String> neverChanged() {
    return fixed;
  }

  record Summary(int count, List<String> names) {}

  @Atomic
  public Summary live() {
    return new Summary(names.size(), names); // finding: escaping-state
  }

  @Atomic
  public Summary copied() {
    return new Summary(names.size(), List.copyOf(names));
  }

  public List<String> fromBlock() {
    return Stm.atomic(() -> names); // finding: escaping-state
  }

  public int usesCopies() {
    List<String> mine = collected();
    mine.add("more");
    return mine.size() + slotsCopy()[0] + copied().names().size() + readOnly().size();
  }

  @Atomic
  public void copyInto(List<String> target) {
    target.addAll(live().names());
  }

  public int collectsIntoLocals() {
    List<String> mine = new ArrayList<>();
    int[] count = {0};
    copyInto(mine);
    Stm.atomic(() -> names.forEach(name -> count[0]++));
    return mine.size() + count[0];
  }
}
