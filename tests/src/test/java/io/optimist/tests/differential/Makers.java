package io.optimist.tests.differential;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Reader;
import java.io.StringReader;
import java.io.StringWriter;
import java.io.Writer;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.CharBuffer;
import java.nio.IntBuffer;
import java.nio.charset.Charset;
import java.text.FieldPosition;
import java.text.ParsePosition;
import java.time.Clock;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Month;
import java.time.MonthDay;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.Period;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.chrono.ChronoLocalDate;
import java.time.chrono.ChronoLocalDateTime;
import java.time.chrono.ChronoZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoField;
import java.time.temporal.ChronoUnit;
import java.time.temporal.Temporal;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalAdjuster;
import java.time.temporal.TemporalAdjusters;
import java.time.temporal.TemporalAmount;
import java.time.temporal.TemporalField;
import java.time.temporal.TemporalQueries;
import java.time.temporal.TemporalQuery;
import java.time.temporal.TemporalUnit;
import java.util.AbstractMap;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Calendar;
import java.util.Collection;
import java.util.Collections;
import java.util.Date;
import java.util.Deque;
import java.util.EnumSet;
import java.util.Enumeration;
import java.util.GregorianCalendar;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.Spliterator;
import java.util.SplittableRandom;
import java.util.StringJoiner;
import java.util.TimeZone;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import java.util.random.RandomGenerator;
import java.util.regex.Pattern;
import java.util.stream.Collector;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** How to make an argument of each type. There is none for a file, a socket or a process. */
@SuppressWarnings({"JdkObsolete", "JavaUtilDate", "UnnecessaryStringBuilder"}) // All under test.
final class Makers {
  private static final Map<Class<?>, Maker> MAKERS = new HashMap<>();

  /** For an abstract type: the types that stand in for it. */
  private static final Map<Class<?>, Class<?>[]> KINDS = new HashMap<>();

  static {
    numbers();
    text();
    containers();
    time();
    inputAndOutput();
    buffers();
  }

  private Makers() {}

  /** Returns a maker that now and then gives null, or null if the type has no maker. */
  static Maker argument(Class<?> type) {
    Maker maker = exactly(type);
    return maker == null || type.isPrimitive()
        ? maker
        : draw -> draw.below(25) == 0 ? null : maker.make(draw);
  }

  /** Returns null if the type has no maker. */
  static Maker exactly(Class<?> type) {
    if (MAKERS.containsKey(type)) {
      return MAKERS.get(type);
    }
    if (KINDS.containsKey(type)) {
      return anyOf(KINDS.get(type));
    }
    if (type.isEnum()) {
      Object[] constants = type.getEnumConstants();
      return draw -> draw.oneOf(constants);
    }
    if (type.isArray()) {
      Maker element = exactly(type.getComponentType());
      return element == null ? null : draw -> draw.array(type.getComponentType(), element);
    }
    return Callbacks.of(type);
  }

  static Maker anyOf(Class<?>... types) {
    Maker[] makers = Stream.of(types).map(Makers::exactly).toArray(Maker[]::new);
    return draw -> draw.oneOf(makers).make(draw);
  }

  private static void numbers() {
    add(draw -> draw.below(2) == 0, boolean.class, Boolean.class);
    add(draw -> (byte) (draw.whole() * 23), byte.class, Byte.class);
    add(Draw::letter, char.class, Character.class);
    add(draw -> (short) draw.whole(), short.class, Short.class);
    add(draw -> (int) draw.whole(), int.class, Integer.class);
    add(Draw::whole, long.class, Long.class);
    add(draw -> (float) draw.real(), float.class, Float.class);
    add(Draw::real, double.class, Double.class);
    add(Makers::integer, BigInteger.class);
    add(draw -> new BigDecimal(integer(draw), draw.below(12) - 3), BigDecimal.class);
    add(draw -> new MathContext(draw.below(20), RoundingMode.HALF_EVEN), MathContext.class);
    add(draw -> new Random(draw.whole()), Random.class);
    add(draw -> new SplittableRandom(draw.whole()), SplittableRandom.class, RandomGenerator.class);
    add(draw -> new UUID(draw.whole(), draw.whole()), UUID.class);
    add(draw -> BitSet.valueOf(new long[] {draw.whole() * 77, draw.whole()}), BitSet.class);
  }

  private static void text() {
    add(Draw::text, String.class);
    add(draw -> new Word(draw.text()), Word.class);
    add(draw -> new StringBuilder(draw.text()), StringBuilder.class, Appendable.class);
    add(draw -> new StringBuffer(draw.text()), StringBuffer.class);
    kinds(CharSequence.class, String.class, StringBuilder.class, Word.class);
    add(draw -> new StringJoiner(",", "<", ">").add(draw.text()), StringJoiner.class);
    add(draw -> draw.oneOf(Locale.US, Locale.GERMANY, Locale.forLanguageTag("tr")), Locale.class);
    add(draw -> draw.oneOf(UTF_8, ISO_8859_1, US_ASCII, UTF_16), Charset.class);
    add(draw -> Pattern.compile(draw.oneOf("(a+)(?<b>b)?", "\\W", "(?i)[c-e]|$")), Pattern.class);
  }

  private static void containers() {
    add(
        draw -> draw.below(8) > 0 ? draw.key() : draw.oneOf(7, 2.5, new Word("a"), List.of("a")),
        Object.class);
    add(Draw::key, Comparable.class);
    add(
        draw ->
            draw.oneOf(draw.keys().toArray(), draw.keys().toArray(new String[0]), new Integer[30]),
        Object[].class);
    add(draw -> draw.oneOf(String.class, int.class, DayOfWeek.class, String[].class), Class.class);
    add(draw -> draw.oneOf(DayOfWeek.MONDAY, DayOfWeek.FRIDAY, DayOfWeek.SUNDAY), Enum.class);
    add(draw -> draw.oneOf(draw.keys(), new LinkedList<>(draw.keys())), List.class);
    add(draw -> new HashSet<>(draw.keys()), Set.class);
    add(draw -> new TreeSet<>(draw.keys()), SortedSet.class, NavigableSet.class);
    add(draw -> new ArrayDeque<>(draw.keys()), Queue.class, Deque.class);
    add(draw -> new PriorityQueue<>(draw.keys()), PriorityQueue.class);
    add(draw -> EnumSet.range(DayOfWeek.MONDAY, DayOfWeek.of(1 + draw.below(7))), EnumSet.class);
    kinds(Collection.class, List.class, Set.class, SortedSet.class);
    kinds(Iterable.class, Collection.class);
    add(draw -> draw.fill(new HashMap<>()), Map.class);
    add(draw -> draw.fill(new TreeMap<>()), SortedMap.class, NavigableMap.class);
    add(draw -> new AbstractMap.SimpleEntry<>(draw.key(), draw.key()), Map.Entry.class);
    add(draw -> draw.keys().iterator(), Iterator.class);
    add(draw -> Collections.enumeration(draw.keys()), Enumeration.class);
    add(draw -> draw.keys().spliterator(), Spliterator.class);
    add(draw -> draw.keys().stream().findFirst(), Optional.class);
    add(draw -> draw.keys().stream(), Stream.class);
    add(draw -> draw.keys().stream().mapToInt(String::hashCode), IntStream.class);
    add(draw -> draw.keys().stream().mapToLong(String::hashCode), LongStream.class);
    add(draw -> draw.keys().stream().mapToDouble(String::hashCode), DoubleStream.class);
    add(
        draw ->
            draw.oneOf(
                Collectors.toList(),
                Collectors.toSet(),
                Collectors.joining("/"),
                Collectors.groupingBy(String::valueOf, Collectors.counting())),
        Collector.class);
  }

  private static void time() {
    add(draw -> moment(draw), ZonedDateTime.class, ChronoZonedDateTime.class);
    add(draw -> moment(draw).toInstant(), Instant.class);
    add(draw -> moment(draw).toLocalDate(), LocalDate.class, ChronoLocalDate.class);
    add(draw -> moment(draw).toLocalTime(), LocalTime.class);
    add(draw -> moment(draw).toLocalDateTime(), LocalDateTime.class, ChronoLocalDateTime.class);
    add(draw -> moment(draw).toOffsetDateTime(), OffsetDateTime.class);
    add(draw -> moment(draw).toOffsetDateTime().toOffsetTime(), OffsetTime.class);
    add(draw -> moment(draw).getOffset(), ZoneOffset.class);
    add(draw -> Year.from(moment(draw)), Year.class);
    add(draw -> YearMonth.from(moment(draw)), YearMonth.class);
    add(draw -> MonthDay.from(moment(draw)), MonthDay.class);
    add(draw -> Duration.ofSeconds(draw.below(99_999) - 500, draw.below(999)), Duration.class);
    add(draw -> Period.of(draw.below(3), draw.below(30) - 9, draw.below(40)), Period.class);
    add(Makers::zone, ZoneId.class);
    add(draw -> Clock.fixed(moment(draw).toInstant(), zone(draw)), Clock.class);
    kinds(Temporal.class, ZonedDateTime.class, LocalDateTime.class, LocalDate.class, Instant.class);
    kinds(TemporalAccessor.class, Temporal.class, OffsetDateTime.class);
    kinds(TemporalAmount.class, Duration.class, Period.class);
    kinds(TemporalUnit.class, ChronoUnit.class);
    kinds(TemporalField.class, ChronoField.class);
    add(draw -> draw.oneOf(TemporalAdjusters.lastDayOfMonth(), Month.MAY), TemporalAdjuster.class);
    add(
        draw -> draw.oneOf(TemporalQueries.zone(), TemporalQueries.localDate()),
        TemporalQuery.class);
    add(
        draw ->
            draw.oneOf(
                DateTimeFormatter.ISO_DATE_TIME,
                DateTimeFormatter.ISO_LOCAL_DATE,
                DateTimeFormatter.ofPattern("EEE d MMM uuuu HH:mm z", Locale.US)),
        DateTimeFormatter.class);
    add(draw -> Date.from(moment(draw).toInstant()), Date.class);
    add(draw -> TimeZone.getTimeZone(zone(draw)), TimeZone.class);
    add(draw -> GregorianCalendar.from(moment(draw)), Calendar.class, GregorianCalendar.class);
  }

  private static void inputAndOutput() {
    add(draw -> new StringReader(draw.text()), Reader.class, StringReader.class);
    add(draw -> new StringWriter().append(draw.key()), Writer.class, StringWriter.class);
    add(draw -> new ByteArrayOutputStream(2), OutputStream.class, ByteArrayOutputStream.class);
    add(
        draw -> new ByteArrayInputStream(draw.text().getBytes(UTF_8)),
        InputStream.class,
        ByteArrayInputStream.class);
  }

  private static void buffers() {
    add(Makers::buffer, ByteBuffer.class);
    add(
        draw -> draw.oneOf(buffer(draw).asCharBuffer(), CharBuffer.wrap(draw.text().toCharArray())),
        CharBuffer.class);
    add(draw -> draw.oneOf(buffer(draw).asIntBuffer(), IntBuffer.allocate(9)), IntBuffer.class);
    add(draw -> draw.oneOf(ByteOrder.BIG_ENDIAN, ByteOrder.LITTLE_ENDIAN), ByteOrder.class);
    add(draw -> new ParsePosition(draw.below(2)), ParsePosition.class);
    add(draw -> new FieldPosition(draw.below(3)), FieldPosition.class);
  }

  /** It starts anywhere in its array, so that wide values are unaligned. */
  static ByteBuffer buffer(Draw draw) {
    byte[] bytes = new byte[draw.oneOf(12, 40, 150)];
    for (int i = 0; i < bytes.length; i++) {
      bytes[i] = (byte) (i * 7);
    }
    bytes[draw.below(bytes.length)]++;
    return ByteBuffer.wrap(bytes)
        .position(draw.below(4))
        .slice()
        .position(draw.below(3))
        .order(draw.oneOf(ByteOrder.BIG_ENDIAN, ByteOrder.LITTLE_ENDIAN));
  }

  private static BigInteger integer(Draw draw) {
    return BigInteger.valueOf(draw.below(2_000) - 500).pow(draw.oneOf(0, 1, 1, 1, 3, 9));
  }

  private static ZoneId zone(Draw draw) {
    return ZoneId.of(draw.oneOf("Z", "+05:30", "Europe/Paris", "America/Sao_Paulo"));
  }

  /** The epoch, a leap day, a change to summer time, and a day of the Julian calendar. */
  private static ZonedDateTime moment(Draw draw) {
    long start = draw.oneOf(0L, 1_709_164_800L, 1_711_843_200L, -14_000_000_000L);
    return Instant.ofEpochSecond(start + draw.below(9_000), draw.below(3) * 1_500_000L)
        .atZone(zone(draw));
  }

  private static void add(Maker maker, Class<?>... types) {
    for (Class<?> type : types) {
      MAKERS.put(type, maker);
    }
  }

  private static void kinds(Class<?> type, Class<?>... kinds) {
    KINDS.put(type, kinds);
  }
}
