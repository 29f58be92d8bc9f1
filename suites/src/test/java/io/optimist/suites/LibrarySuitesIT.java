package io.optimist.suites;

import static org.assertj.core.api.Assertions.assertThat;

import io.optimist.tests.harness.Exhaustive;
import io.optimist.tests.harness.Jvm;
import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Each of a library's own tests runs as a transaction, is undone, and runs again. It must end as it
 * does with no agent. {@code -Dsuites.every=N} takes every Nth class, and {@code
 * -Dsuites.only=REGEX} those whose names match.
 */
class LibrarySuitesIT {
  private static final String TESTS =
      "org.junit.Test,org.junit.jupiter.api.Test,org.junit.jupiter.params.ParameterizedTest";

  /**
   * These compute for seconds with no agent, and for many minutes in a transaction that runs twice.
   */
  private static final Pattern NUMERICAL =
      Pattern.compile("DurationFormatUtils|math3\\.(optim|ode|fitting|genetics|random)");

  private static final int CLASSES_PER_JVM = 12;

  /** Some tests draw random numbers or measure time, so a difference counts only if it repeats. */
  private static final int TRIES = 3;

  private record Ending(String outcome, String effect, String thrown) {}

  @ParameterizedTest
  @CsvSource({"commons-lang3, 100, 1", "commons-collections4, 80, 1", "commons-math3, 300, 8"})
  void everyTestEndsAsItDoesOutside(String library, int usualStep, int exhaustiveStep)
      throws Exception {
    List<String> classes =
        sample(
            library,
            Integer.getInteger("suites.every", Exhaustive.ON ? exhaustiveStep : usualStep));
    var endings = new TreeMap<String, Ending>();
    var differences = new ArrayList<String>();
    for (int from = 0; from < classes.size(); from += CLASSES_PER_JVM) {
      List<String> batch = classes.subList(from, Math.min(classes.size(), from + CLASSES_PER_JVM));
      Collection<String> found = compare(batch, endings);
      found.forEach(System.out::println);
      differences.addAll(found);
    }

    System.out.println(summary(library, endings.values()));
    assertThat(differences).isEmpty();
    if (System.getProperty("suites.only") == null) {
      assertThat(endings.values()).contains(new Ending("passed", "", ""));
    }
  }

  private static Collection<String> compare(List<String> classes, Map<String, Ending> endings)
      throws Exception {
    Map<String, String> differences = null;
    for (int tries = 0; tries < TRIES && (differences == null || !differences.isEmpty()); tries++) {
      Map<String, Ending> plain = run(Jvm.withoutAgent(), classes);
      Map<String, Ending> atomic = run(Jvm.withAgent("rerun,annotations=" + TESTS), classes);
      endings.putAll(atomic);
      var found = new TreeMap<String, String>();
      plain.forEach(
          (test, expected) -> {
            Ending actual = atomic.getOrDefault(test, new Ending("did not run", "", ""));
            if (!actual.outcome.equals(expected.outcome)) {
              found.put(test, test + ": " + expected.outcome + " outside, " + actual + " inside");
            }
          });
      if (differences != null) {
        found.keySet().retainAll(differences.keySet());
      }
      differences = found;
    }
    return differences.values();
  }

  private static Map<String, Ending> run(Jvm jvm, List<String> classes) throws Exception {
    Stream.of("java.lang", "java.lang.reflect", "java.util")
        .forEach(name -> jvm.options("--add-opens=java.base/" + name + "=ALL-UNNAMED"));
    return jvm
        .options("-Xmx1g", "-Xss16m", "-XX:TieredStopAtLevel=" + (Exhaustive.ON ? 4 : 1))
        .run(SuiteRun.class, classes.toArray(String[]::new))
        .output()
        .stream()
        .map(line -> line.split("\t", -1))
        .filter(columns -> columns.length == 4)
        .collect(
            Collectors.toMap(
                columns -> columns[0],
                columns -> new Ending(columns[1], columns[2], columns[3]),
                (first, again) -> first));
  }

  private static List<String> sample(String library, int step) throws IOException {
    String path =
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
            .filter(entry -> entry.contains(library) && entry.endsWith("-tests.jar"))
            .findFirst()
            .orElseThrow();
    try (var jar = new JarFile(path)) {
      List<String> all =
          jar.stream()
              .map(JarEntry::getName)
              .filter(name -> name.endsWith("Test.class") && !name.contains("$"))
              .map(name -> name.replace(".class", "").replace('/', '.'))
              .filter(Pattern.compile(System.getProperty("suites.only", "")).asPredicate())
              .filter(NUMERICAL.asPredicate().negate())
              .sorted()
              .toList();
      return IntStream.range(0, all.size())
          .filter(i -> i % step == step / 2)
          .mapToObj(all::get)
          .toList();
    }
  }

  private static String summary(String library, Collection<Ending> endings) {
    Map<String, Long> causes =
        endings.stream()
            .filter(ending -> !ending.effect.isEmpty())
            .collect(Collectors.groupingBy(Ending::effect, TreeMap::new, Collectors.counting()));
    long irrevocable = causes.values().stream().mapToLong(Long::longValue).sum();
    return causes.entrySet().stream()
        .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
        .limit(30)
        .map(cause -> "%n%7d  %s".formatted(cause.getValue(), cause.getKey()))
        .collect(
            Collectors.joining(
                "",
                "%s: %d of %d tests went irrevocable"
                    .formatted(library, irrevocable, endings.size()),
                ""));
  }
}
