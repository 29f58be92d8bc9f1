package io.optimist.integration.libraries;

import static io.optimist.tests.harness.Transactions.rollBack;

import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.encoder.PatternLayoutEncoder;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.OutputStreamAppender;
import com.codahale.metrics.MetricRegistry;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.google.common.cache.CacheBuilder;
import com.google.common.collect.HashMultimap;
import io.optimist.tests.harness.Body;
import java.io.ByteArrayOutputStream;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.core.appender.WriterAppender;
import org.apache.logging.log4j.core.layout.PatternLayout;
import org.slf4j.LoggerFactory;

/** A program that uses libraries in transactions that throw, and prints what became of them. */
final class Failures {
  private static int own;

  private Failures() {}

  public static void main(String[] arguments) throws Exception {
    logback();
    log4j();
    caches();
    database();
    metrics();
    System.out.println("the application's own count: " + own);
  }

  private static void fail(Body use) throws Exception {
    rollBack(
        () -> {
          own++;
          use.run();
          own++;
        });
  }

  private static void logInsideAndOutside(Consumer<String> logger) throws Exception {
    for (int i = 0; i < 3; i++) {
      String line = Integer.toString(i);
      fail(() -> logger.accept(line));
      logger.accept(line + " after");
    }
  }

  private static void logback() throws Exception {
    var context = (LoggerContext) LoggerFactory.getILoggerFactory();
    context.reset();
    var encoder = new PatternLayoutEncoder();
    encoder.setContext(context);
    encoder.setPattern("%m;");
    encoder.start();
    var bytes = new ByteArrayOutputStream();
    var appender = new OutputStreamAppender<ILoggingEvent>();
    appender.setContext(context);
    appender.setEncoder(encoder);
    appender.setOutputStream(bytes);
    appender.start();
    context.getLogger("ROOT").addAppender(appender);
    logInsideAndOutside(line -> LoggerFactory.getLogger("made.inside").info("{}", line));
    System.out.println("Logback: " + bytes.toString(StandardCharsets.UTF_8));
  }

  private static void log4j() throws Exception {
    var text = new StringWriter();
    var layout = PatternLayout.newBuilder().withPattern("%m;").build();
    var appender = WriterAppender.createAppender(layout, null, text, "memory", false, false);
    appender.start();
    var logger = (org.apache.logging.log4j.core.Logger) LogManager.getLogger("shop");
    logger.addAppender(appender);
    logger.setAdditive(false);
    logger.setLevel(Level.INFO);
    logInsideAndOutside(line -> logger.info("{}", line));
    System.out.println("Log4j: " + text);
  }

  private static void caches() throws Exception {
    var guava =
        CacheBuilder.newBuilder()
            .concurrencyLevel(1)
            .maximumSize(4)
            .recordStats()
            .<Integer, Integer>build();
    var caffeine =
        Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumSize(4)
            .recordStats()
            .<Integer, Integer>build();
    var plain = HashMultimap.<Integer, Integer>create();
    for (int i = 0; i < 40; i++) {
      int key = i;
      fail(
          () -> {
            plain.put(key, key);
            guava.get(key, () -> own++);
            own += caffeine.get(key, missing -> own++);
          });
    }
    caffeine.cleanUp();
    String line = "%s: size %d of %d entries, %d misses, %d evictions%n";
    System.out.printf(
        line,
        "Guava",
        guava.size(),
        Map.copyOf(guava.asMap()).size(),
        guava.stats().missCount(),
        guava.stats().evictionCount());
    System.out.printf(
        line,
        "Caffeine",
        caffeine.estimatedSize(),
        Map.copyOf(caffeine.asMap()).size(),
        caffeine.stats().missCount(),
        caffeine.stats().evictionCount());
    System.out.println("Guava's plain multimap: " + plain);
  }

  private static void database() throws Exception {
    try (Connection writer = DriverManager.getConnection("jdbc:h2:mem:stock");
        Connection reader = DriverManager.getConnection("jdbc:h2:mem:stock")) {
      execute(writer, "create table stock(amount int); insert into stock values (10)");
      writer.setAutoCommit(false);
      fail(() -> execute(writer, "update stock set amount = 0"));
      writer.rollback();
      int afterRollback = amount(reader);
      writer.setAutoCommit(true);
      for (int i = 0; i < 3; i++) {
        fail(() -> execute(writer, "update stock set amount = amount - 1"));
      }
      System.out.printf(
          "H2: %d after the rollback, %d after three commits%n", afterRollback, amount(reader));
    }
  }

  private static void execute(Connection connection, String sql) throws SQLException {
    try (var statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  private static int amount(Connection connection) throws SQLException {
    try (var statement = connection.createStatement();
        var rows = statement.executeQuery("select amount from stock")) {
      rows.next();
      return rows.getInt(1);
    }
  }

  private static void metrics() throws Exception {
    var metrics = new MetricRegistry();
    for (int i = 0; i < 50; i++) {
      int size = i;
      fail(
          () -> {
            metrics.counter("orders").inc();
            metrics.timer("time").time(() -> own++);
            metrics.histogram("sizes").update(size);
          });
    }
    var sizes = metrics.histogram("sizes").getSnapshot();
    System.out.printf(
        "Metrics: %d counted, %d timed, %d sampled up to %d%n",
        metrics.counter("orders").getCount(),
        metrics.timer("time").getCount(),
        sizes.size(),
        sizes.getMax());
  }
}
