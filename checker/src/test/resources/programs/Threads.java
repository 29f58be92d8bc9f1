import io.optimist.stm.*;
import java.util.*;
import java.util.concurrent.*;
import java.util.stream.*;

/** A main method is alone before it starts threads, and after it has awaited them. */
public class Threads {
  static int shared;
  int own;

  @Atomic
  void bump() {
    shared++;
    own++;
  }

  void print() {
    System.out.println(shared + own);
  }

  static void joinAll(List<Thread> threads) throws InterruptedException {
    for (Thread thread : threads) {
      thread.join();
    }
  }

  static class Worker extends Thread {
    @Override
    public void run() {
      shared--; // finding: outside-access
    }
  }

  public static void main(String[] args) throws Exception {
    Threads target = new Threads();
    shared = 1;
    target.bump();
    target.print();

    Thread first = new Thread(target::bump);
    Thread second = new Thread(() -> target.own++); // finding: outside-access
    target.own = 2;
    first.start();
    second.start();
    System.out.println(target.own); // finding: outside-access
    first.join();
    System.out.println(shared); // finding: outside-access
    second.join();
    target.print();

    List<Thread> many = new ArrayList<>();
    for (int i = 0; i < 4; i++) {
      many.add(i == 0 ? new Worker() : new Thread(target::bump));
    }
    many.forEach(Thread::start);
    shared = 0; // finding: outside-access
    joinAll(many);
    System.out.println(shared);

    ExecutorService pool = Executors.newFixedThreadPool(2);
    Future<?> done = pool.submit(target::bump);
    System.out.println(shared); // finding: outside-access
    done.get();
    System.out.println(shared);
    pool.execute(target::bump);
    pool.shutdown();
    pool.awaitTermination(1, TimeUnit.MINUTES);
    System.out.println(shared);

    IntStream.range(0, 9).parallel().forEach(i -> target.bump());
    IntStream.range(0, 9).parallel().forEach(i -> shared++); // finding: outside-access
    IntStream.range(0, 9).forEach(i -> shared++);
  }

  static int withAnObjectOfItsOwn() throws InterruptedException {
    Threads mine = new Threads();
    Thread thread = new Thread(mine::bump);
    thread.start();
    int early = mine.own; // finding: outside-access
    thread.join();
    return early + mine.own;
  }
}
