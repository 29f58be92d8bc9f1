package io.optimist.tests.jdk;

import static io.optimist.tests.harness.Transactions.atomically;
import static io.optimist.tests.harness.Transactions.rollBack;
import static io.optimist.tests.harness.Transactions.seenBeforeRollback;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Named.named;

import io.optimist.tests.harness.NeverIrrevocable;
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.CharArrayWriter;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.io.Reader;
import java.io.StringReader;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * An inner atomic method that throws undoes its changes to JDK objects of the outer one's making.
 */
class OwnObjectsIT {
  @FunctionalInterface
  interface Use<T> {
    Object on(T object) throws Exception;
  }

  private static <T> Named<Callable<Object>> undone(
      String name, Callable<T> make, Use<T> change, Use<T> read, Object expected) {
    return named(
        name,
        () -> {
          T own = make.call();
          seenBeforeRollback(() -> change.on(own));
          return List.of(read.on(own), expected);
        });
  }

  static Stream<Named<Callable<Object>>> cases() {
    return Stream.of(
        undone(
            "StringWriter",
            () -> new StringWriter().append('a'),
            it -> it.append('x'),
            Object::toString,
            "a"),
        undone(
            "CharArrayWriter",
            () -> new CharArrayWriter().append('a'),
            it -> it.append('x'),
            Object::toString,
            "a"),
        undone("StringReader", () -> new StringReader("ab"), Reader::read, Reader::read, (int) 'a'),
        undone(
            "BufferedReader",
            () -> new BufferedReader(new StringReader("a\nb")),
            BufferedReader::readLine,
            BufferedReader::readLine,
            "a"),
        undone(
            "ByteArrayInputStream",
            () -> new ByteArrayInputStream(new byte[] {1, 2}),
            InputStream::readAllBytes,
            InputStream::read,
            1),
        undone(
            "PrintWriter",
            StringWriter::new,
            it -> new PrintWriter(it).printf("%d%n", 1),
            Object::toString,
            ""),
        undone(
            "AtomicInteger",
            () -> new AtomicInteger(1),
            AtomicInteger::incrementAndGet,
            AtomicInteger::get,
            1),
        undone(
            "AtomicReference",
            () -> new AtomicReference<>("a"),
            it -> it.updateAndGet(old -> "x"),
            AtomicReference::get,
            "a"),
        undone(
            "Random",
            () -> new Random(1),
            Random::nextGaussian,
            Random::nextLong,
            new Random(1).nextLong()),
        undone(
            "cause",
            Exception::new,
            it -> it.initCause(new Error()),
            it -> it.getCause() == null,
            true),
        undone(
            "suppressed",
            () -> suppressing(new Exception()),
            OwnObjectsIT::suppressing,
            it -> it.getSuppressed().length,
            1),
        undone(
            "stack trace",
            Exception::new,
            OwnObjectsIT::withoutTrace,
            it -> it.getStackTrace().length > 0,
            true));
  }

  private static Exception suppressing(Exception exception) {
    exception.addSuppressed(new Error());
    return exception;
  }

  private static Exception withoutTrace(Exception exception) {
    exception.setStackTrace(new StackTraceElement[0]);
    return exception;
  }

  @NeverIrrevocable
  @ParameterizedTest
  @MethodSource("cases")
  void isAsItWas(Callable<Object> seenAndExpected) throws Exception {
    List<?> pair = (List<?>) atomically(seenAndExpected);
    assertThat(pair.get(0)).isEqualTo(pair.get(1));
  }

  @Test
  void bufferOverRealInputLosesNothing() throws Exception {
    var input =
        new InputStreamReader(
            new ByteArrayInputStream(new byte[] {'a', '\n', 'b'}), StandardCharsets.UTF_8);
    String next =
        atomically(
            () -> {
              var reader = new BufferedReader(input);
              rollBack(reader::readLine);
              return reader.readLine();
            });
    assertThat(next).isEqualTo("b");
  }

  @NeverIrrevocable
  @Test
  void stackTraceIsPrintedToAnOwnWriter() throws Exception {
    String text =
        atomically(
            () -> {
              var sink = new StringWriter();
              new IllegalStateException("shown").printStackTrace(new PrintWriter(sink));
              return sink.toString();
            });
    assertThat(text).startsWith("java.lang.IllegalStateException: shown").contains("\tat ");
  }
}
