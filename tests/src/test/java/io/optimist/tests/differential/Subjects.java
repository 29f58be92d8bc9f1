package io.optimist.tests.differential;

import static io.optimist.tests.differential.Subject.of;
import static io.optimist.tests.differential.Subject.view;

import java.io.BufferedReader;
import java.io.BufferedWriter;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.CharArrayReader;
import java.io.CharArrayWriter;
import java.io.PrintWriter;
import java.io.StringReader;
import java.io.StringWriter;
import java.io.Writer;
import java.lang.reflect.Array;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.DoubleBuffer;
import java.nio.IntBuffer;
import java.nio.LongBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.text.DecimalFormat;
import java.text.MessageFormat;
import java.text.Normalizer;
import java.text.SimpleDateFormat;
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
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoField;
import java.time.temporal.ChronoUnit;
import java.time.temporal.TemporalAdjusters;
import java.time.zone.ZoneRules;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Date;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.Formatter;
import java.util.GregorianCalendar;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Hashtable;
import java.util.HexFormat;
import java.util.IdentityHashMap;
import java.util.IntSummaryStatistics;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.ListIterator;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Random;
import java.util.Scanner;
import java.util.Set;
import java.util.SimpleTimeZone;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.SplittableRandom;
import java.util.Stack;
import java.util.StringJoiner;
import java.util.StringTokenizer;
import java.util.TimeZone;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import java.util.Vector;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import java.util.zip.CRC32;

/** The part of the JDK that is compared. */
@SuppressWarnings({
  "JdkObsolete",
  "JavaUtilDate",
  "UnnecessaryStringBuilder",
  "BadImport"
}) // A table of what is under test.
final class Subjects {
  private static final String[] TIMES = {
    "2024-02-29",
    "12:30:15.5",
    "2024-03-31T02:30",
    "2024-03-31T02:30:00Z",
    "12:30+01:00",
    "2024-03-31T02:30+01:00[Europe/Paris]",
    "Thu 29 Feb 2024 12:00 CET",
    "PT90M",
    "P1Y2D",
    "2024",
    "2024-02",
    "--02-29",
    "+02:00",
    "Europe/Paris",
    "d MMM uuuu",
    "MAY",
    "DAYS"
  };

  private Subjects() {}

  static Stream<Subject> all() {
    return Stream.of(
            text(),
            numbers(),
            utilities(),
            collections(),
            views(),
            streams(),
            time(),
            inMemory(),
            formats(),
            buffers(),
            concurrent())
        .flatMap(Function.identity());
  }

  private static Stream<Subject> text() {
    return Stream.of(
        of(String.class).partlyIrrevocable(),
        of(StringBuilder.class).partlyIrrevocable(),
        of(StringBuffer.class).locking(),
        of(StringJoiner.class),
        of(StringTokenizer.class, draw -> new StringTokenizer(draw.text(), ", ")),
        of(Pattern.class).partlyIrrevocable(),
        of(Matcher.class, Subjects::matcher)
            .partlyIrrevocable()
            .reading("b", "$1-", "aab ab", "${b}"),
        of(Formatter.class, draw -> new Formatter(new StringBuilder(draw.key()), Locale.US))
            .partlyIrrevocable(),
        view("String.format", Formats.class, draw -> new Formats())
            .partlyIrrevocable()
            .withExtremes(),
        of(Locale.class).partlyIrrevocable().reading("en", "de-CH", "US"),
        of(Normalizer.class).partlyIrrevocable(),
        of(Base64.class),
        of(Base64.Encoder.class, draw -> draw.oneOf(Base64.getEncoder(), Base64.getMimeEncoder())),
        of(Base64.Decoder.class, draw -> draw.oneOf(Base64.getDecoder(), Base64.getMimeDecoder()))
            .reading("YQ==", "YWJj", "b3B0aW1pc3Qgb3B0aW1pc3Q="),
        of(HexFormat.class, draw -> draw.oneOf(HexFormat.of(), HexFormat.ofDelimiter(":")))
            .partlyIrrevocable()
            .reading("0aff", "0a:ff", "7"),
        of(UUID.class)
            .partlyIrrevocable()
            .reading("123e4567-e89b-12d3-a456-426614174000")
            .withExtremes());
  }

  private static Stream<Subject> numbers() {
    Stream<Subject> bounded =
        Stream.of(
                Boolean.class,
                Byte.class,
                Character.class,
                Short.class,
                Integer.class,
                Long.class,
                Float.class,
                Double.class,
                Math.class,
                StrictMath.class)
            .map(type -> of(type).withExtremes().partlyIrrevocable());
    return Stream.concat(
        bounded,
        Stream.of(
            of(BigInteger.class)
                .partlyIrrevocable()
                .reading("12", "-7", "123456789012345678901234567890"),
            of(BigDecimal.class).reading("12", "-0.070", "1234567890123456789012345.67890e-3"),
            of(MathContext.class),
            of(SplittableRandom.class).partlyIrrevocable(),
            of(Random.class).locking(),
            of(AtomicInteger.class, draw -> new AtomicInteger(draw.below(3))).locking(),
            of(AtomicLong.class, draw -> new AtomicLong(draw.below(3))).locking(),
            of(AtomicBoolean.class, draw -> new AtomicBoolean(draw.below(2) == 0)).locking(),
            of(AtomicReference.class, draw -> new AtomicReference<>(draw.key())).locking()));
  }

  private static Stream<Subject> utilities() {
    return Stream.of(
        of(Arrays.class),
        of(Array.class)
            .taking(
                Makers.anyOf(
                    boolean[].class,
                    byte[].class,
                    char[].class,
                    short[].class,
                    int[].class,
                    long[].class,
                    float[].class,
                    double[].class,
                    Object[].class,
                    String.class)),
        view("System.arraycopy", Copier.class, draw -> new Copier()),
        of(Objects.class),
        of(Collections.class).partlyIrrevocable(),
        of(Comparator.class),
        of(Spliterators.class),
        of(BitSet.class),
        of(Optional.class),
        of(OptionalInt.class, draw -> IntStream.range(0, draw.below(3)).max()),
        of(OptionalLong.class, draw -> LongStream.range(0, draw.below(3)).max()),
        of(OptionalDouble.class, draw -> IntStream.range(0, draw.below(3)).average()),
        of(
            IntSummaryStatistics.class,
            draw -> IntStream.range(0, draw.below(5)).summaryStatistics()));
  }

  private static Stream<Subject> collections() {
    return Stream.of(
        of(List.class, draw -> List.copyOf(draw.keys())),
        of(Set.class, draw -> Set.copyOf(draw.keys())),
        of(Map.class, draw -> Map.copyOf(draw.fill(new HashMap<>()))),
        of(Map.Entry.class),
        of(ArrayList.class, Draw::keys),
        of(LinkedList.class, draw -> new LinkedList<>(draw.keys())),
        of(Vector.class, draw -> new Vector<>(draw.keys())).locking(),
        of(Stack.class, draw -> draw.keys().stream().collect(Collectors.toCollection(Stack::new)))
            .locking(),
        of(ArrayDeque.class, draw -> new ArrayDeque<>(draw.keys())),
        of(PriorityQueue.class),
        of(HashSet.class, draw -> new HashSet<>(draw.keys())),
        of(LinkedHashSet.class, draw -> new LinkedHashSet<>(draw.keys())),
        of(TreeSet.class, draw -> new TreeSet<>(draw.keys())),
        of(EnumSet.class).taking(Makers.argument(Enum.class)),
        of(HashMap.class, draw -> draw.fill(new HashMap<>(2))),
        of(LinkedHashMap.class, draw -> draw.fill(new LinkedHashMap<>(2, 1, draw.below(2) == 0))),
        of(TreeMap.class, draw -> draw.fill(new TreeMap<>())),
        of(WeakHashMap.class, draw -> draw.fill(new WeakHashMap<>(2))),
        of(IdentityHashMap.class, draw -> draw.fill(new IdentityHashMap<>(2))).taking(Draw::key),
        of(Hashtable.class, draw -> draw.fill(new Hashtable<>(2))).locking(),
        of(EnumMap.class, draw -> new EnumMap<>(Map.of(DayOfWeek.MONDAY, draw.key())))
            .taking(Makers.argument(Enum.class)));
  }

  private static Stream<Subject> views() {
    Map<String, Supplier<Map<String, String>>> maps = new TreeMap<>();
    maps.put("HashMap", HashMap::new);
    maps.put("LinkedHashMap", LinkedHashMap::new);
    maps.put("TreeMap", TreeMap::new);
    maps.put("WeakHashMap", WeakHashMap::new);
    List<Subject> views = new ArrayList<>();
    maps.forEach(
        (name, map) -> {
          views.add(view(name + " keys", Set.class, draw -> draw.fill(map.get()).keySet()));
          views.add(
              view(name + " values", Collection.class, draw -> draw.fill(map.get()).values()));
          views.add(view(name + " entries", Set.class, draw -> draw.fill(map.get()).entrySet()));
          views.add(
              view(
                  name + " iterator",
                  Iterator.class,
                  draw -> begun(draw.fill(map.get()).entrySet().iterator(), draw)));
          views.add(
              view(
                  name + " spliterator",
                  Spliterator.class,
                  draw -> draw.fill(map.get()).keySet().spliterator()));
        });
    Collections.addAll(
        views,
        view("Arrays.asList", List.class, draw -> Arrays.asList(draw.keys().toArray())),
        view("ArrayList.subList", List.class, draw -> middle(draw.keys())),
        view("LinkedList.subList", List.class, draw -> middle(new LinkedList<>(draw.keys()))),
        view("unmodifiableList", List.class, draw -> Collections.unmodifiableList(draw.keys())),
        view("checkedList", List.class, draw -> Collections.checkedList(draw.keys(), String.class)),
        view("synchronizedList", List.class, draw -> Collections.synchronizedList(draw.keys()))
            .locking(),
        view("nCopies", List.class, draw -> Collections.nCopies(draw.below(4), draw.key())),
        view(
            "asLifoQueue",
            Queue.class,
            draw -> Collections.asLifoQueue(new ArrayDeque<>(draw.keys()))),
        view(
            "descendingSet",
            NavigableSet.class,
            draw -> new TreeSet<>(draw.keys()).descendingSet()),
        view(
            "subMap",
            NavigableMap.class,
            draw -> draw.fill(new TreeMap<>()).subMap("a", true, "f", false)),
        view(
            "descendingMap",
            NavigableMap.class,
            draw -> draw.fill(new TreeMap<>()).descendingMap()),
        view(
            "unmodifiableMap",
            Map.class,
            draw -> Collections.unmodifiableMap(draw.fill(new HashMap<>()))),
        view(
            "ArrayList iterator",
            ListIterator.class,
            draw -> begun(draw.keys().listIterator(), draw)),
        view(
            "LinkedList iterator",
            ListIterator.class,
            draw -> begun(new LinkedList<>(draw.keys()).listIterator(), draw)),
        view(
            "ArrayDeque iterator",
            Iterator.class,
            draw -> begun(new ArrayDeque<>(draw.keys()).iterator(), draw)),
        view(
            "PriorityQueue iterator",
            Iterator.class,
            draw -> begun(new PriorityQueue<>(draw.keys()).iterator(), draw)),
        of(Spliterator.class));
    return views.stream();
  }

  private static Stream<Subject> streams() {
    return Stream.of(
        of(Stream.class),
        view(
            "sorted stream",
            Stream.class,
            draw -> draw.keys().stream().sorted().distinct().skip(1)),
        view(
            "flat stream",
            Stream.class,
            draw -> draw.keys().stream().unordered().flatMap(key -> Stream.of(key, "x"))),
        of(IntStream.class),
        of(LongStream.class),
        of(DoubleStream.class),
        of(StreamSupport.class),
        of(Collectors.class));
  }

  private static Stream<Subject> time() {
    Stream<Subject> modern =
        Stream.of(
                Instant.class,
                LocalDate.class,
                LocalTime.class,
                LocalDateTime.class,
                ZonedDateTime.class,
                OffsetDateTime.class,
                OffsetTime.class,
                Year.class,
                YearMonth.class,
                MonthDay.class,
                Duration.class,
                Period.class,
                ZoneId.class,
                ZoneOffset.class,
                Month.class,
                DayOfWeek.class,
                ChronoUnit.class,
                ChronoField.class,
                TemporalAdjusters.class,
                DateTimeFormatter.class,
                TimeUnit.class)
            .map(type -> of(type).reading(TIMES).partlyIrrevocable().withExtremes());
    return Stream.concat(
        modern,
        Stream.of(
            view("fixed clock", Clock.class, Makers.exactly(Clock.class)),
            of(ZoneRules.class, draw -> ZoneId.of("Europe/Paris").getRules()).partlyIrrevocable(),
            of(Date.class).partlyIrrevocable().reading("Thu, 29 Feb 2024 12:00:00 GMT", "1/2/1999"),
            of(GregorianCalendar.class).partlyIrrevocable(),
            of(TimeZone.class).partlyIrrevocable().reading("UTC", "Europe/Paris", "GMT+3"),
            of(
                    SimpleTimeZone.class,
                    draw -> new SimpleTimeZone(3_600_000, "Own", 2, -1, 1, 0, 9, -1, 1, 0))
                .locking()));
  }

  private static Stream<Subject> inMemory() {
    return Stream.of(
            of(StringReader.class),
            of(StringWriter.class),
            of(CharArrayReader.class, draw -> new CharArrayReader(draw.text().toCharArray())),
            of(CharArrayWriter.class, draw -> new CharArrayWriter(2).append(draw.key())),
            of(BufferedReader.class, draw -> new BufferedReader(new StringReader(draw.text()), 4)),
            of(BufferedWriter.class, draw -> new BufferedWriter(sink(draw), 4)),
            of(PrintWriter.class, draw -> new PrintWriter(sink(draw))),
            of(ByteArrayInputStream.class),
            of(ByteArrayOutputStream.class))
        .map(Subject::locking);
  }

  private static Stream<Subject> formats() {
    return Stream.of(
            of(SimpleDateFormat.class, draw -> new SimpleDateFormat("d MMM yyyy z", Locale.US))
                .reading("29 Feb 2024 CET", "yyyy-MM-dd", "h:mm a"),
            of(DecimalFormat.class, draw -> new DecimalFormat(draw.oneOf("#,##0.00", "0.#E0")))
                .reading("1,234.5", "#0%", "-7"),
            of(MessageFormat.class, draw -> new MessageFormat("{0} and {1}", Locale.US))
                .reading("a and b", "{0,number}", "{1}{0}"),
            of(Scanner.class, draw -> new Scanner(draw.text())).reading("12 a\n3.5", "\\w+", " "),
            of(MessageDigest.class, Subjects::digest).reading("SHA-1", "SHA-512"),
            of(CRC32.class, draw -> new CRC32()))
        .map(
            subject ->
                subject.type() == Scanner.class ? subject.locking() : subject.partlyIrrevocable());
  }

  private static Stream<Subject> buffers() {
    return Stream.of(
        of(ByteBuffer.class).partlyIrrevocable(),
        of(CharBuffer.class),
        of(IntBuffer.class),
        view("view of longs", LongBuffer.class, draw -> Makers.buffer(draw).asLongBuffer()),
        of(DoubleBuffer.class, draw -> DoubleBuffer.wrap(new double[] {draw.real(), 1, 2})));
  }

  private static Stream<Subject> concurrent() {
    return Stream.of(
            of(ConcurrentHashMap.class, draw -> draw.fill(new ConcurrentHashMap<>(2))),
            of(ConcurrentSkipListMap.class, draw -> draw.fill(new ConcurrentSkipListMap<>())),
            of(CopyOnWriteArrayList.class, draw -> new CopyOnWriteArrayList<>(draw.keys())),
            of(ConcurrentLinkedQueue.class, draw -> new ConcurrentLinkedQueue<>(draw.keys())),
            of(ConcurrentLinkedDeque.class, draw -> new ConcurrentLinkedDeque<>(draw.keys())),
            of(LinkedBlockingQueue.class, draw -> new LinkedBlockingQueue<>(draw.keys())),
            of(AtomicLongArray.class, draw -> new AtomicLongArray(new long[] {0, 1, 2, 3})),
            of(LongAdder.class, draw -> new LongAdder()))
        .map(Subject::locking);
  }

  private static MessageDigest digest(Draw draw) {
    try {
      var digest = MessageDigest.getInstance(draw.oneOf("MD5", "SHA-256", "SHA3-256"));
      digest.update(new byte[draw.below(200)]);
      return digest;
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError(e);
    }
  }

  private static Writer sink(Draw draw) {
    var sink = new StringWriter();
    draw.log.add(sink);
    return sink;
  }

  private static Matcher matcher(Draw draw) {
    Matcher matcher = Pattern.compile("(a+)(?<b>b)?").matcher(new StringBuilder(draw.text()));
    return draw.below(3) == 0 || matcher.find() ? matcher : matcher.reset();
  }

  private static <T> List<T> middle(List<T> list) {
    return list.subList(list.size() / 4, list.size() - list.size() / 4);
  }

  private static Iterator<?> begun(Iterator<?> iterator, Draw draw) {
    for (int steps = draw.below(3); steps > 0 && iterator.hasNext(); steps--) {
      iterator.next();
    }
    return iterator;
  }
}
