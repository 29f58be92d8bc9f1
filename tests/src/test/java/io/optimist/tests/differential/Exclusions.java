package io.optimist.tests.differential;

import java.io.FileNotFoundException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.util.Collections;
import java.util.GregorianCalendar;
import java.util.List;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The methods that cannot be compared, each with its reason. */
final class Exclusions {
  private static final Set<String> CLOCKS =
      Set.of(
          "now",
          "dateNow",
          "Date()",
          "GregorianCalendar()",
          "get2DigitYearStart",
          "DateFormat.getCalendar",
          "Calendar.getInstance");

  private static final Set<String> RANDOM =
      Set.of("random", "randomUUID", "shuffle(List)", "Random()", "SplittableRandom()");

  /** They show an identity hash, which differs between two copies of the operands. */
  private static final Set<String> IDENTITY = Set.of("toIdentityString", "Collection.hashCode");

  /** They change the JVM for all later tests. {@code JdkStateIT} covers them. */
  private static final Set<String> GLOBAL = Set.of("setDefault");

  /**
   * Outside a transaction, threads race to call its callback. {@code ParallelCallsIT} covers it.
   */
  private static final Set<String> RACING = Set.of("parallelSetAll");

  /** Its lengths multiply beyond any heap. {@link Copier} calls it with two. */
  private static final Set<String> HUGE = Set.of("newInstance(Class,int[])");

  /** They wait, perhaps for years. */
  private static final Set<String> WAITING = Set.of("sleep", "timedWait", "timedJoin", "take");

  private Exclusions() {}

  static boolean covers(Executable target) {
    Class<?> declaring = target.getDeclaringClass();
    String name = target instanceof Method ? target.getName() : declaring.getSimpleName();
    String parameters =
        Stream.of(target.getParameterTypes())
            .map(Class::getSimpleName)
            .collect(Collectors.joining(",", "(", ")"));
    List<String> names = List.of(name, name + parameters, declaring.getSimpleName() + "." + name);
    return declaring == Object.class // Identity and monitors.
        || opensAFile(target)
        || startsAtThePresent(target)
        || waitsOrForks(target)
        || Stream.of(CLOCKS, RANDOM, IDENTITY, GLOBAL, RACING, HUGE, WAITING)
            .anyMatch(excluded -> !Collections.disjoint(excluded, names));
  }

  private static boolean opensAFile(Executable target) {
    return target instanceof Constructor<?>
        && Stream.of(target.getExceptionTypes())
            .anyMatch(thrown -> thrown.isAssignableFrom(FileNotFoundException.class));
  }

  /** A queue's timed methods wait, and a map's bulk operations race on several threads. */
  private static boolean waitsOrForks(Executable target) {
    List<Class<?>> parameters = List.of(target.getParameterTypes());
    return target.getDeclaringClass() == ConcurrentHashMap.class
        ? parameters.contains(long.class)
        : BlockingQueue.class.isAssignableFrom(target.getDeclaringClass())
            && parameters.contains(TimeUnit.class);
  }

  private static boolean startsAtThePresent(Executable target) {
    return target instanceof Constructor<?>
        && target.getDeclaringClass() == GregorianCalendar.class
        && target.getParameterCount() < 3;
  }
}
