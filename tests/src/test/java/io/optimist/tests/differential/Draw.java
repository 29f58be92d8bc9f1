package io.optimist.tests.differential;

import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/** The seeded choices of one call. They favour small values, so that most calls are valid. */
final class Draw {
  /**
   * On both sides of the widths at which the JDK changes its algorithm or reads several at once.
   */
  private static final int[] LENGTHS = {
    0, 1, 2, 3, 4, 5, 7, 8, 9, 15, 16, 17, 31, 32, 33, 47, 63, 64, 65, 130
  };

  private static final String[] KEYS = {
    "a", "b", "c", "Aa", "BB", "dd", "e", "f", "\u20ac", "", "z"
  };
  private static final String[] TEXTS = {
    "",
    "a",
    "ab",
    "12",
    "-7",
    "0",
    "ff",
    "3.25",
    "1e3",
    "true",
    " Mixed Case\ttext\n two ",
    "a,b,,c",
    "caf\u00e9 \u00df",
    "\u20ac wide \u0130",
    "\ud83d\ude00 pair",
    "lone \ud83d",
    "aaabaaab",
    "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJ",
    "%s",
    "%5s|%-4S|%b%n",
    "%d",
    "%,.2f %e",
    "(a+)(b)?",
    "[a-c]",
    "\\s+",
    "$1",
    "UTF-8",
    "UTF-16",
    "ISO-8859-1"
  };
  private static final long[] EXTREMES = {
    Long.MIN_VALUE,
    Long.MAX_VALUE,
    Integer.MIN_VALUE,
    Integer.MAX_VALUE,
    255,
    1_000,
    2024,
    0x1f600,
    -100_000,
    1_700_000_000_000L
  };
  private static final double[] REALS = {
    0.0,
    -0.0,
    1,
    -1.5,
    0.1,
    2.5,
    1e-9,
    123456.789,
    1e21,
    Double.NaN,
    Double.POSITIVE_INFINITY,
    Double.longBitsToDouble(0x7ff8_0000_2000_0001L)
  };

  /** What the callbacks were given. It is state like any other, so an undo has to empty it. */
  final List<Object> log = new ArrayList<>();

  private final SplittableRandom random;
  private final Subject subject;
  private final long commonSeed;

  Draw(Subject subject, long seed) {
    this.subject = subject;
    random = new SplittableRandom(seed);
    commonSeed = random.nextLong();
  }

  int below(int bound) {
    return random.nextInt(bound);
  }

  @SafeVarargs
  final <T> T oneOf(T... choices) {
    return choices[below(choices.length)];
  }

  long whole() {
    if (subject.takesExtremes() && below(4) == 0) {
      return EXTREMES[below(EXTREMES.length)];
    }
    return switch (below(8)) {
      case 0, 1 -> 0;
      case 2 -> below(70) - 3;
      case 3 -> below(20);
      default -> below(6);
    };
  }

  double real() {
    return REALS[below(REALS.length)];
  }

  char letter() {
    return "ab1 ,Z\u00e9\u20ac\ud83d\n".charAt(below(10));
  }

  String key() {
    return oneOf(KEYS);
  }

  String text() {
    List<String> own = subject.texts();
    return own.isEmpty() || below(5) == 0 ? oneOf(TEXTS) : own.get(below(own.size()));
  }

  List<String> keys() {
    List<String> keys = new ArrayList<>();
    for (int left = oneOf(0, 1, 2, 3, 6, 6, 12, 20); left > 0; left--) {
      keys.add(key());
    }
    return keys;
  }

  <M extends Map<String, String>> M fill(M map) {
    for (String key : keys()) {
      map.put(key, key());
    }
    return map;
  }

  /** The arrays of one call mostly share a long prefix, which is what comparisons find hard. */
  Object array(Class<?> component, Maker element) {
    Draw common = new Draw(subject, commonSeed);
    int length = LENGTHS[common.below(LENGTHS.length)] + (below(5) == 0 ? 1 : 0);
    Object array = Array.newInstance(component, length);
    for (int i = 0; i < length; i++) {
      Array.set(array, i, element.make(common));
    }
    if (length > 0 && below(3) > 0) {
      Array.set(array, below(length), element.make(this));
    }
    return array;
  }

  /** Notes a callback's argument, and now and then fails in the middle of the JDK's work. */
  <T> T seen(T argument) {
    log.add(argument);
    if (log.size() == 3 && commonSeed % 4 == 0) {
      throw new IllegalStateException("the callback failed");
    }
    return argument;
  }
}
