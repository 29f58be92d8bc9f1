import io.optimist.stm.*;
import java.util.*;
import java.util.concurrent.*;
import java.util.function.*;

/** Where a lambda runs decides whether it is in a transaction, not where it is written. */
public class Functions {
  private long total;
  private final List<Long> amounts = new ArrayList<>();
  private final List<Runnable> listeners = new ArrayList<>();
  private final ExecutorService pool = Executors.newCachedThreadPool();
  private final LongConsumer usedInside = amount -> total += amount;
  private final LongSupplier usedOutside = () -> total; // finding: outside-access
  private final Comparator<Long> byDistance = Comparator.comparing(amount -> amount - total);
  private Runnable neverRunHere;

  @Atomic
  public void add(List<Long> more) {
    more.forEach(amount -> total += amount);
    more.stream().filter(amount -> amount > total).map(this::scaled).forEach(amounts::add);
    Optional.of(1L).ifPresent(amount -> total += amount);
    amounts.sort(byDistance);
    usedInside.accept(1);
    twice(() -> total++);
    Runnable local = () -> total--;
    local.run();
  }

  private long scaled(long amount) {
    return amount * total;
  }

  private static void twice(Runnable action) {
    action.run();
    action.run();
  }

  public void addOutside(List<Long> more) {
    more.forEach(amount -> total += amount); // finding: outside-access
    twice(() -> System.out.println("outside"));
  }

  public long peek() {
    return usedOutside.getAsLong();
  }

  public void blocks() throws Exception {
    Stm.atomic(this::reset);
    Stm.atomic(amounts::clear);
    Runnable later = () -> total = 5;
    Stm.atomic(later);
    inTransaction(() -> total++);
    Stm.atomic(() -> Stm.orElse(() -> total, () -> total + 1));
    Stm.atomic(() -> Stm.orElse(() -> { total++; }, () -> { total--; }, () -> { total = 0; }));
    Stm.atomicRun(() -> total++);
    Stm.atomic(
        new Runnable() {
          @Override
          public void run() {
            total = 7;
          }
        });
  }

  private void reset() {
    total = 0;
  }

  private static <T> T inTransaction(Supplier<T> block) {
    return Stm.atomic(block);
  }

  @Atomic
  public void hooks() {
    long seen = ++total;
    List<Long> copy = List.copyOf(amounts);
    Stm.afterCommit(() -> System.out.println(seen + " " + copy));
    Stm.afterCommit(() -> System.out.println(total)); // finding: outside-access
    Stm.afterCommit(amounts::clear); // finding: outside-access
    Stm.afterRollback(() -> total = 0); // finding: outside-access
    Stm.afterCommitInOrder(this, () -> System.out.println(amounts)); // finding: outside-access
    Stm.afterCommit(() -> Stm.atomic(() -> total++));
    Stm.afterCommit(() -> pool.submit(() -> add(copy)));
  }

  @Atomic
  public void keeps() {
    neverRunHere = () -> total = 1; // finding: outside-access
    listeners.add(() -> total = 2);
    listeners.forEach(Runnable::run);
  }

  @Atomic
  public IntSupplier size() {
    return amounts::size; // finding: outside-access
  }

  @Atomic
  public LongSupplier snapshot() {
    long now = total;
    return () -> now;
  }

  public void threads() {
    new Thread(() -> total++).start(); // finding: outside-access
    new Thread(() -> Stm.atomic(this::reset)).start();
    pool.submit(() -> amounts.size()); // finding: outside-access
    CompletableFuture.supplyAsync(() -> total); // finding: outside-access
    pool.execute(new Sweeper());
  }

  private class Sweeper implements Runnable {
    @Override
    public void run() {
      total = 0; // finding: outside-access
    }
  }

  @Atomic
  public Iterator<Long> countdown() {
    return new Iterator<Long>() {
      private int left = 3;

      @Override
      public boolean hasNext() {
        return left > 0;
      }

      @Override
      public Long next() {
        return total + left--; // finding: outside-access
      }
    };
  }
}
