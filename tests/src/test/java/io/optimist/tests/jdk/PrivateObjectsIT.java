package io.optimist.tests.jdk;

import static io.optimist.tests.harness.Transactions.atomically;
import static io.optimist.tests.harness.Transactions.rollBack;
import static io.optimist.tests.harness.Transactions.seenBeforeRollback;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Named.named;

import io.optimist.tests.harness.NeverIrrevocable;
import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Proxy;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.text.Collator;
import java.text.MessageFormat;
import java.text.SimpleDateFormat;
import java.util.ArrayList;
import java.util.Calendar;
import java.util.Collection;
import java.util.Collections;
import java.util.Date;
import java.util.List;
import java.util.Locale;
import java.util.ResourceBundle;
import java.util.Scanner;
import java.util.TimeZone;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A JDK object that a transaction makes and keeps to itself leaves it revocable. */
@NeverIrrevocable
@SuppressWarnings("JavaUtilDate") // What the formats take.
class PrivateObjectsIT {
  private static final byte[] BYTES = "Some bytes to be summed".repeat(9).getBytes(UTF_8);

  static class Base {
    int made = 7;
  }

  private static final class Parcel extends Base implements Serializable {
    private static final long serialVersionUID = 1;
    private final TreeMap<String, BigDecimal> prices = new TreeMap<>();

    Parcel(String item, BigDecimal price) {
      prices.put(item, price);
      made = 0;
    }
  }

  static Stream<Named<Callable<Object>>> uses() {
    return Stream.of(
        named(
            "SimpleDateFormat",
            () -> {
              var format = new SimpleDateFormat("EEE d MMM yyyy z", Locale.US);
              return format.parse(format.format(new Date(1_000_000_000_000L)));
            }),
        named("MessageFormat", () -> MessageFormat.format("{0} of {1,number,#.0}", "a", 2.25)),
        named(
            "Calendar",
            () -> {
              var calendar = Calendar.getInstance(TimeZone.getTimeZone("Europe/Paris"));
              calendar.set(2020, Calendar.FEBRUARY, 28);
              calendar.add(Calendar.DATE, 2);
              return calendar.getDisplayName(Calendar.MONTH, Calendar.LONG, Locale.US);
            }),
        named("bundle", () -> ResourceBundle.getBundle("junit-platform").keySet()),
        named("Scanner", () -> new Scanner(new ByteArrayInputStream(BYTES), UTF_8).nextLine()),
        named("digest", () -> MessageDigest.getInstance("SHA-256").digest(BYTES)),
        named(
            "checksum",
            () -> {
              var sum = new CRC32();
              sum.update(BYTES, 3, 40);
              return sum.getValue();
            }),
        named("charset", () -> UTF_16.decode(UTF_16.encode("caf\u00e9")).toString()),
        named("Path", () -> Path.of("a", "b").resolve("../c").normalize().toString()),
        named(
            "streams",
            () -> {
              var bytes = new ByteArrayOutputStream();
              try (var data = new DataOutputStream(new BufferedOutputStream(bytes))) {
                data.writeLong(7);
                data.writeUTF("seven");
              }
              return bytes.toByteArray();
            }),
        named("serialization", PrivateObjectsIT::copyAParcel),
        named(
            "reflection", () -> Class.forName("java.lang.String").getMethod("length").invoke("ab")),
        named(
            "method handle",
            () ->
                MethodHandles.lookup()
                    .findVirtual(
                        String.class,
                        "substring",
                        MethodType.methodType(String.class, int.class, int.class))
                    .type()),
        named(
            "proxy",
            () ->
                Proxy.newProxyInstance(
                        null,
                        new Class<?>[] {Runnable.class},
                        (proxy, method, arguments) -> method.getName())
                    .toString()),
        named("synchronizedList", () -> Collections.synchronizedList(new ArrayList<>()).add(1)),
        named(
            "locks",
            () -> {
              var lock = new ReentrantReadWriteLock();
              lock.writeLock().lock();
              try {
                lock.readLock().lock();
              } finally {
                lock.writeLock().unlock();
              }
              var permits = new Semaphore(2);
              permits.acquire();
              return lock.getReadLockCount() + permits.availablePermits();
            }),
        named(
            "future",
            () -> {
              var future = new CompletableFuture<Integer>();
              CompletableFuture<Integer> next = future.thenApply(value -> value + 1);
              future.complete(1);
              return next.get();
            }));
  }

  /** The plain run comes first, so the JDK's caches are full. */
  @ParameterizedTest
  @MethodSource("uses")
  void givesItsUsualAnswer(Callable<Object> use) throws Exception {
    Object expected = use.call();
    assertThat(atomically(use)).isEqualTo(expected);
  }

  /** No other test uses these locales. */
  @Test
  void firstUseOfALocaleIsNoEffect() throws Exception {
    Callable<Object> use =
        () ->
            List.of(
                new SimpleDateFormat("EEE d MMM yyyy", Locale.forLanguageTag("is-IS"))
                    .format(new Date(0)),
                Collator.getInstance(Locale.forLanguageTag("sv-SE")).compare("z", "\u00e4"),
                Collator.getInstance().compare("a", "B"));
    Object inside = atomically(use);
    assertThat(inside).isEqualTo(use.call());
  }

  @Test
  void secureRandomFillsAnArrayRevocably() throws Exception {
    byte[] key = new byte[32];
    Object drawn =
        seenBeforeRollback(
            () -> {
              new SecureRandom().nextBytes(key);
              return key.clone();
            });
    assertThat(key).containsOnly(0).isNotEqualTo(drawn);
  }

  static Stream<Named<Supplier<Collection<Integer>>>> collections() {
    return Stream.of(
        named("ConcurrentHashMap", ConcurrentHashMap::newKeySet),
        named("ConcurrentSkipListSet", ConcurrentSkipListSet::new),
        named("ConcurrentLinkedQueue", ConcurrentLinkedQueue::new),
        named("CopyOnWriteArrayList", CopyOnWriteArrayList::new),
        named("LinkedBlockingQueue", LinkedBlockingQueue::new));
  }

  @ParameterizedTest
  @MethodSource("collections")
  void innerThrowUndoesChangesToAConcurrentCollection(Supplier<Collection<Integer>> factory)
      throws Exception {
    Collection<Integer> result =
        atomically(
            () -> {
              Collection<Integer> own = factory.get();
              own.addAll(List.of(1, 2));
              rollBack(
                  () -> {
                    own.clear();
                    IntStream.range(0, own.isEmpty() ? 40 : 0).forEach(own::add);
                  });
              own.add(3);
              return own;
            });
    assertThat(result).containsExactly(1, 2, 3);
  }

  private static Object copyAParcel() throws IOException, ClassNotFoundException {
    var bytes = new ByteArrayOutputStream();
    try (var output = new ObjectOutputStream(bytes)) {
      output.writeObject(new Parcel("tea", new BigDecimal("2.50")));
    }
    var input = new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray()));
    var copy = (Parcel) input.readObject();
    return copy.prices + " " + copy.made;
  }
}
