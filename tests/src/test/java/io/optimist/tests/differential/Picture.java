package io.optimist.tests.differential;

import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.Flushable;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringWriter;
import java.nio.Buffer;
import java.security.MessageDigest;
import java.text.DateFormat;
import java.text.MessageFormat;
import java.text.NumberFormat;
import java.util.Arrays;
import java.util.Calendar;
import java.util.Collection;
import java.util.Comparator;
import java.util.Date;
import java.util.Enumeration;
import java.util.Iterator;
import java.util.Map;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.StringJoiner;
import java.util.function.Predicate;
import java.util.random.RandomGenerator;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.BaseStream;
import java.util.stream.Collector;
import java.util.stream.Stream;
import java.util.zip.Checksum;

/**
 * Describes an object by all that can be seen of it. That uses up iterators, streams and readers,
 * so each copy is described once. It works the same inside a transaction.
 */
final class Picture {
  private static final int MOST_ELEMENTS = 200;

  /** Identity hashes, and the names that the JVM gives to the classes of lambdas. */
  private static final Pattern ADDRESSES =
      Pattern.compile("\\$\\$Lambda[$\\d]*/0x\\p{XDigit}+|@\\p{XDigit}{1,8}");

  private static final String NO_MESSAGE = "<<null>>";
  private static final Pattern ADDRESSES_AND_MESSAGES = Pattern.compile(ADDRESSES + "|<<.*?>>");
  private static final Pattern FAILED_CAST =
      Pattern.compile("class (\\S+) cannot be cast to class (\\S+) .*");

  private Picture() {}

  /** Hot code, in a transaction or not, gets some exceptions from the JVM with no message. */
  static boolean same(String one, String other) {
    if (one.equals(other)) {
      return true;
    }
    Pattern ignored =
        one.contains(NO_MESSAGE) || other.contains(NO_MESSAGE) ? ADDRESSES_AND_MESSAGES : ADDRESSES;
    return ignored.matcher(one).replaceAll("").equals(ignored.matcher(other).replaceAll(""));
  }

  static String of(Object value) {
    try {
      return describe(value);
    } catch (IOException | RuntimeException e) {
      return "unusable: " + of(e);
    }
  }

  private static String describe(Object value) throws IOException {
    if (value == null || value instanceof String) {
      return String.valueOf(value);
    }
    if (value instanceof Throwable thrown) {
      return failure(thrown);
    }
    if (value instanceof Object[] array) {
      return array.getClass().getSimpleName() + elements(Arrays.asList(array).iterator());
    }
    if (value.getClass().isArray()) {
      return value.getClass().getSimpleName() + Arrays.deepToString(new Object[] {value});
    }
    if (value instanceof Collection<?> collection) {
      return collection.size() + elements(collection.iterator());
    }
    if (value instanceof Map<?, ?> map) {
      return map.size() + elements(map.entrySet().iterator());
    }
    if (value instanceof Iterator<?> iterator) {
      return elements(iterator);
    }
    if (value instanceof Enumeration<?> enumeration) {
      return elements(enumeration.asIterator());
    }
    if (value instanceof Spliterator<?> parts) {
      return parts.characteristics()
          + " "
          + parts.estimateSize()
          + elements(Spliterators.iterator(parts));
    }
    if (value instanceof BaseStream<?, ?> stream) {
      return stream.isParallel() + describe(stream.sequential().spliterator());
    }
    return value instanceof Closeable closeable ? contents(closeable) : behaviour(value);
  }

  /**
   * The JVM words two messages by the instruction that failed, and a twin has other instructions.
   */
  private static String failure(Throwable thrown) {
    if (thrown instanceof NullPointerException) {
      return "NullPointerException";
    }
    if (isBufferIndexFailure(thrown)) {
      return thrown.getClass().getName();
    }
    boolean mayBeFromTheJvm =
        thrown instanceof ArrayIndexOutOfBoundsException
            || thrown instanceof ArrayStoreException
            || thrown instanceof ArithmeticException
            || thrown instanceof ClassCastException;
    if (!mayBeFromTheJvm) {
      return thrown.toString();
    }
    String message =
        FAILED_CAST
            .matcher(String.valueOf(thrown.getMessage()))
            .replaceFirst("Cannot cast $1 to $2");
    return thrown.getClass().getName() + " <<" + message + ">>";
  }

  /** On JDK 17 a buffer names the bad index only once C1 has compiled it. */
  private static boolean isBufferIndexFailure(Throwable thrown) {
    return thrown instanceof IndexOutOfBoundsException
        && String.valueOf(thrown.getMessage()).matches("-?\\d+")
        && Arrays.stream(thrown.getStackTrace())
            .limit(1)
            .anyMatch(frame -> frame.getClassName().startsWith("java.nio."));
  }

  private static String elements(Iterator<?> iterator) {
    var text = new StringJoiner(", ", "[", "]");
    for (int i = 0; i < MOST_ELEMENTS && iterator.hasNext(); i++) {
      text.add(of(iterator.next()));
    }
    return text.toString();
  }

  private static String contents(Closeable closeable) throws IOException {
    if (closeable instanceof Reader reader) {
      var rest = new StringWriter();
      reader.transferTo(rest);
      return rest.toString();
    }
    if (closeable instanceof InputStream input) {
      return Arrays.toString(input.readAllBytes());
    }
    if (closeable instanceof ByteArrayOutputStream output) {
      return Arrays.toString(output.toByteArray());
    }
    if (closeable instanceof Flushable buffered) {
      buffered.flush(); // Into an operand or the log, which are described later.
    }
    return closeable.toString();
  }

  /** The hash covers the remaining elements. */
  private static String contents(Buffer whole) {
    return whole.capacity() + " hashing to " + whole.hashCode();
  }

  @SuppressWarnings("unchecked") // A wrong guess throws, in the same way on both sides.
  private static String behaviour(Object value) {
    if (value instanceof Comparator<?> order) {
      return of(Stream.of("b", "Aa", "a").sorted((Comparator<Object>) order).toList());
    }
    if (value instanceof Collector<?, ?, ?> collector) {
      return of(Stream.of("b", "a", "b").collect((Collector<Object, ?, ?>) collector));
    }
    if (value instanceof Predicate<?> test) {
      return of(Stream.of("aab", ",", "").filter((Predicate<Object>) test).toList());
    }
    if (value instanceof RandomGenerator random) {
      return random.nextLong() + " " + random.nextGaussian();
    }
    if (value instanceof MatchResult match) {
      return match + " " + match.start() + " " + match.group(1);
    }
    if (value instanceof StringBuilder builder) {
      return builder + " of " + builder.capacity();
    }
    if (value instanceof Buffer buffer) {
      return buffer.position()
          + " to "
          + buffer.limit()
          + " of "
          + contents(buffer.duplicate().clear());
    }
    if (value instanceof MessageDigest digest) {
      return Arrays.toString(digest.digest());
    }
    if (value instanceof Checksum sum) {
      return Long.toString(sum.getValue());
    }
    if (value instanceof DateFormat format) {
      return format.format(0L) + " " + format.isLenient();
    }
    if (value instanceof NumberFormat format) {
      return format.format(-1234.5678);
    }
    if (value instanceof MessageFormat format) {
      return format.toPattern();
    }
    if (value instanceof Calendar calendar) {
      return calendar.getTimeInMillis() + " " + calendar;
    }
    if (value instanceof Date date) {
      return date.toInstant() + " " + date;
    }
    return value.getClass().getSimpleName() + " " + value;
  }
}
