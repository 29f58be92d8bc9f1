package io.optimist.stm.internal.benchmarks.suite;

import static io.optimist.stm.internal.benchmarks.suite.Contender.Kind.HAND_WRITTEN;
import static io.optimist.stm.internal.benchmarks.suite.Contender.Kind.LOCK;
import static io.optimist.stm.internal.benchmarks.suite.Contender.Kind.PEER;
import static io.optimist.stm.internal.benchmarks.suite.ScenarioBuilder.CLOJURE;
import static io.optimist.stm.internal.benchmarks.suite.ScenarioBuilder.MULTIVERSE;
import static io.optimist.stm.internal.benchmarks.suite.ScenarioBuilder.SCALA_STM;
import static io.optimist.stm.internal.benchmarks.suite.ScenarioBuilder.SYNCHRONIZED;

import io.optimist.stm.datastructures.BoundedQueue;
import io.optimist.stm.datastructures.ChainedHashSet;
import io.optimist.stm.datastructures.IntSet;
import io.optimist.stm.datastructures.RedBlackTreeSet;
import io.optimist.stm.datastructures.SequentialIntList;
import io.optimist.stm.datastructures.SkipListSet;
import io.optimist.stm.internal.benchmarks.applications.KMeansWorkload;
import io.optimist.stm.internal.benchmarks.applications.RouterWorkload;
import io.optimist.stm.internal.benchmarks.peers.ClojureSet;
import io.optimist.stm.internal.benchmarks.peers.Multiverse;
import io.optimist.stm.internal.benchmarks.peers.RefAgency;
import io.optimist.stm.internal.benchmarks.peers.RefBank;
import io.optimist.stm.internal.benchmarks.peers.RefBuffer;
import io.optimist.stm.internal.benchmarks.peers.RefCounter;
import io.optimist.stm.internal.benchmarks.peers.RefHashSet;
import io.optimist.stm.internal.benchmarks.peers.RefList;
import io.optimist.stm.internal.benchmarks.peers.RefSkipList;
import io.optimist.stm.internal.benchmarks.peers.RefTree;
import io.optimist.stm.internal.benchmarks.peers.ScalaSet;
import io.optimist.stm.internal.benchmarks.peers.ScalaStm;
import io.optimist.stm.internal.benchmarks.services.CountedParticles;
import io.optimist.stm.internal.benchmarks.services.Geometry;
import io.optimist.stm.internal.benchmarks.services.Grouping;
import io.optimist.stm.internal.benchmarks.services.LruCache;
import io.optimist.stm.internal.benchmarks.services.MarkovChains;
import io.optimist.stm.internal.benchmarks.services.Parsing;
import io.optimist.stm.internal.benchmarks.services.Particles;
import io.optimist.stm.internal.benchmarks.services.Rankings;
import io.optimist.stm.internal.benchmarks.services.Service;
import io.optimist.stm.internal.benchmarks.services.ServiceWorkload;
import io.optimist.stm.internal.benchmarks.services.Spelling;
import io.optimist.stm.internal.benchmarks.workloads.Agency;
import io.optimist.stm.internal.benchmarks.workloads.AgencyWorkload;
import io.optimist.stm.internal.benchmarks.workloads.Bank;
import io.optimist.stm.internal.benchmarks.workloads.BankWorkload;
import io.optimist.stm.internal.benchmarks.workloads.Buffer;
import io.optimist.stm.internal.benchmarks.workloads.BufferWorkload;
import io.optimist.stm.internal.benchmarks.workloads.Counter;
import io.optimist.stm.internal.benchmarks.workloads.CounterWorkload;
import io.optimist.stm.internal.benchmarks.workloads.Guard;
import io.optimist.stm.internal.benchmarks.workloads.MapKeys;
import io.optimist.stm.internal.benchmarks.workloads.PlainAgency;
import io.optimist.stm.internal.datastructures.BoxedIntSet;
import io.optimist.stm.internal.datastructures.HarrisIntList;
import io.optimist.stm.internal.datastructures.LazyIntList;
import io.optimist.stm.internal.datastructures.LockCouplingIntList;
import io.optimist.stm.internal.datastructures.VersionedIntList;
import io.optimist.stm.internal.lab.workload.SetWorkload;
import io.optimist.stm.internal.lab.workload.Workload;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.function.Supplier;

/** The catalogue of workloads. */
public final class Scenarios {
  /** The name of the contender from {@code java.util.concurrent}. */
  private static final String CONCURRENT = "concurrent";

  static final Scenario LIST =
      sets()
          .sizes(SetWorkload.PAPER_SIZE, 5_120, 51_200)
          .sequential(size -> new SequentialIntList(), Guard::around, /* needsAgent= */ true)
          .add("versioned", HAND_WRITTEN, size -> new VersionedIntList())
          .add("lazy", HAND_WRITTEN, size -> new LazyIntList())
          .add("harris", HAND_WRITTEN, size -> new HarrisIntList())
          .add("lock-coupling", HAND_WRITTEN, size -> new LockCouplingIntList())
          .peers((peer, size) -> new RefList<>(peer))
          .build("list", "The paper's sorted linked list");

  static final Scenario SKIP_LIST =
      structure(() -> new SkipListSet<>(Integer::compare))
          .add(CONCURRENT, HAND_WRITTEN, size -> new MapKeys(new ConcurrentSkipListMap<>()))
          .peers((peer, size) -> new RefSkipList<>(peer, size))
          .build("skiplist", "SkipListSet, beside ConcurrentSkipListMap");

  static final Scenario TRANSFERS = bank().build("transfers", "Transfers between bank accounts");

  static final Scenario CACHE =
      service(Family.SHARED, LruCache::new)
          .sizes(1_024, 10_240, 102_400)
          .build("cache", "A LinkedHashMap in access order, so that every look-up writes");

  /** Every workload, in the order in which they run. */
  public static final List<Scenario> ALL =
      List.of(
          LIST,
          SKIP_LIST,
          withHashRivals(structure(ChainedHashSet::new))
              .build("hashset", "ChainedHashSet, beside ConcurrentHashMap"),
          withTreeRivals(structure(() -> new RedBlackTreeSet<>(Integer::compare)))
              .build("tree", "RedBlackTreeSet, beside ConcurrentSkipListMap"),
          withTreeRivals(map(TreeMap::new))
              .build("treemap", "TreeMap inside @Atomic, beside ConcurrentSkipListMap"),
          withHashRivals(map(HashMap::new))
              .add(SCALA_STM, PEER, size -> new ScalaSet())
              .add(CLOJURE, PEER, size -> ClojureSet.hashed())
              .build("hashmap", "HashMap inside @Atomic, beside ConcurrentHashMap"),
          TRANSFERS,
          bank().updates(99).build("audits", "Transfers, and audits of every account"),
          counter().build("counter", "One contended counter, beside AtomicLong"),
          buffer()
              .build("buffer", "BoundedQueue, beside ArrayBlockingQueue; half the threads take"),
          agency().build("reservations", "Long quotes, bookings, cancellations and price changes"),
          CACHE,
          apart(Particles::new, 4_096)
              .build("particles", "Long computations, each on one of many objects"),
          apart(CountedParticles::new, 4_096)
              .build("counted", "The same, and each also increments one shared count"),
          apart(MarkovChains::new, 256)
              .build("matrix", "A constant matrix times one of many shared vectors"),
          everyday(Rankings::new).build("streams", "A stream that filters, sorts and joins"),
          everyday(Spelling::new).build("arrays", "Edit distance in a scratch array"),
          everyday(Geometry::new).build("temporaries", "Arithmetic on short-lived records"),
          everyday(Grouping::new).build("collections", "Grouping in a scratch map of lists"),
          everyday(Parsing::new)
              .build("text", "Building a string, and parsing it with a regular expression"),
          application((guard, point) -> new RouterWorkload(guard, point.size(), point.threads()))
              .sizes(200, 20, 2_000)
              .build("router", "Lee's maze router; an operation routes a whole board"),
          application((guard, point) -> new KMeansWorkload(guard, point.size(), point.threads()))
              .sizes(8_192, 819, 81_920)
              .build("kmeans", "K-means; an operation clusters all the points"));

  private Scenarios() {}

  /** Returns the workload of that name, if there is one. */
  public static Optional<Scenario> named(String name) {
    return ALL.stream().filter(scenario -> scenario.name().equals(name)).findFirst();
  }

  private static ScenarioBuilder<IntSet> sets() {
    return new ScenarioBuilder<IntSet>(
            (set, point) -> new SetWorkload(set, point.size(), point.updates()))
        .sizes(65_536, 6_554, 655_360)
        .updates(SetWorkload.PAPER_UPDATE_PERCENT);
  }

  private static ScenarioBuilder<IntSet> structure(Supplier<Set<Integer>> empty) {
    return sets()
        .sequential(size -> new BoxedIntSet(empty.get()), Guard::around, /* needsAgent= */ true);
  }

  private static ScenarioBuilder<IntSet> map(Supplier<Map<Integer, Boolean>> empty) {
    return sets()
        .sequential(size -> new MapKeys(empty.get()), Guard::around, /* needsAgent= */ false);
  }

  private static ScenarioBuilder<IntSet> withHashRivals(ScenarioBuilder<IntSet> lineup) {
    return lineup
        .add(CONCURRENT, HAND_WRITTEN, size -> new MapKeys(new ConcurrentHashMap<>()))
        .peers((peer, size) -> new RefHashSet<>(peer, size));
  }

  private static ScenarioBuilder<IntSet> withTreeRivals(ScenarioBuilder<IntSet> lineup) {
    return lineup
        .add(CONCURRENT, HAND_WRITTEN, size -> new MapKeys(new ConcurrentSkipListMap<>()))
        .add(SCALA_STM, PEER, size -> new RefTree<>(new ScalaStm()))
        .add(MULTIVERSE, PEER, size -> new RefTree<>(Multiverse.serializable()))
        .add(CLOJURE, PEER, size -> ClojureSet.sorted());
  }

  private static ScenarioBuilder<Bank> bank() {
    return new ScenarioBuilder<Bank>(
            (bank, point) -> new BankWorkload(bank, point.size(), point.updates()))
        .sizes(1_024, 10_240, 102_400)
        .sequential(Bank.Plain::new, Bank.Guarded::new, /* needsAgent= */ false)
        .peers((peer, size) -> new RefBank<>(peer, size));
  }

  private static ScenarioBuilder<Counter> counter() {
    return new ScenarioBuilder<Counter>((counter, point) -> new CounterWorkload(counter))
        .sequential(size -> new Counter.Plain(), Counter.Guarded::new, /* needsAgent= */ false)
        .add(CONCURRENT, HAND_WRITTEN, size -> new Counter.LockFree())
        .peers((peer, size) -> new RefCounter<>(peer));
  }

  private static ScenarioBuilder<Buffer> buffer() {
    return new ScenarioBuilder<Buffer>(
            (buffer, point) -> new BufferWorkload(buffer, point.workers()))
        .sizes(64, 640, 6_400)
        .inPairs()
        .policies(size -> new Buffer.Retrying(new BoundedQueue<>(size)))
        .add(SYNCHRONIZED, LOCK, Buffer.Monitor::new)
        .add(CONCURRENT, HAND_WRITTEN, size -> new Buffer.Blocking(new ArrayBlockingQueue<>(size)))
        .peers((peer, size) -> new RefBuffer<>(peer, size));
  }

  private static ScenarioBuilder<Service> service(Family family, IntFunction<Service> code) {
    return new ScenarioBuilder<Service>(
            (service, point) -> new ServiceWorkload(service, point.size(), point.updates()))
        .family(family)
        .sequential(code, Service.Guarded::new, /* needsAgent= */ false);
  }

  private static ScenarioBuilder<Service> apart(IntFunction<Service> code, int size) {
    return service(Family.APART, code).sizes(size, 10 * size, 100 * size);
  }

  private static ScenarioBuilder<Service> everyday(IntFunction<Service> code) {
    return service(Family.EVERYDAY, code).sizes(64, 640, 6_400).updates(10);
  }

  /** An application makes its own shared objects, so a contender is only what guards them. */
  private static ScenarioBuilder<Guard> application(BiFunction<Guard, Case, Workload> program) {
    return new ScenarioBuilder<Guard>(program)
        .family(Family.APPLICATION)
        .sequential(size -> new Guard.None(), (lock, none) -> lock, /* needsAgent= */ false);
  }

  private static ScenarioBuilder<Agency> agency() {
    return new ScenarioBuilder<Agency>(
            (agency, point) -> new AgencyWorkload(agency, point.size(), point.updates()))
        .sizes(4_096, 40_960, 409_600)
        .updates(50)
        .sequential(PlainAgency::new, Agency.Guarded::new, /* needsAgent= */ false)
        .peers((peer, size) -> new RefAgency<>(peer, size));
  }
}
