package io.optimist.tests.jdk;

import static io.optimist.tests.harness.Transactions.commit;
import static io.optimist.tests.harness.Transactions.rollBack;
import static io.optimist.tests.harness.Transactions.seenBeforeRollback;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Named.named;

import io.optimist.stm.Untracked;
import io.optimist.tests.harness.Body;
import io.optimist.tests.harness.Cell;
import io.optimist.tests.harness.DefaultPolicyOnly;
import java.beans.XMLDecoder;
import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.Serializable;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.logging.Formatter;
import java.util.logging.Handler;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.logging.StreamHandler;
import java.util.stream.Stream;
import javax.xml.parsers.SAXParserFactory;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.xml.sax.Attributes;
import org.xml.sax.InputSource;
import org.xml.sax.helpers.DefaultHandler;

/** The program's code stays tracked when an irrevocable call of the JDK finds its way to it. */
@DefaultPolicyOnly
class StoredCallbacksIT {
  private static final List<String> CALLS = new ArrayList<>();
  private static final Cell COUNT = new Cell();

  private final ByteArrayOutputStream printed = new ByteArrayOutputStream();
  private final PrintStream out = new PrintStream(printed, true, StandardCharsets.UTF_8);

  @BeforeEach
  void forget() {
    CALLS.clear();
    COUNT.value = 0;
  }

  private static String called() {
    COUNT.value++;
    CALLS.add("called");
    return "called";
  }

  /** Each gives a body whose objects are made outside the transaction. */
  static Stream<Named<Callable<Body>>> uses() {
    return Stream.of(
        named("println", () -> printing(stream -> stream.println(new Text()))),
        named("println of a list", () -> printing(stream -> stream.println(List.of(new Text())))),
        named("printf", () -> printing(stream -> stream.printf("%s", new Text()))),
        named("a handler", () -> logging(new Publisher())),
        named(
            "a formatter",
            () -> {
              var handler = new StreamHandler(OutputStream.nullOutputStream(), new Layout());
              return logging(handler);
            }),
        named("a barrier's action", () -> new CyclicBarrier(1, StoredCallbacksIT::called)::await),
        named(
            "writeObject",
            () -> {
              var objects = new ObjectOutputStream(new ByteArrayOutputStream());
              return () -> objects.writeObject(new Stored());
            }),
        named(
            "readObject",
            () -> {
              var bytes = new ByteArrayOutputStream();
              new ObjectOutputStream(bytes).writeObject(new Stored());
              return new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray()))
                  ::readObject;
            }),
        named(
            "a bean that is decoded",
            () -> {
              String xml = "<java><object class='" + Bean.class.getName() + "'/></java>";
              return new XMLDecoder(new ByteArrayInputStream(xml.getBytes(StandardCharsets.UTF_8)))
                  ::readObject;
            }),
        named(
            "a rejected task",
            () -> {
              var pool =
                  new ThreadPoolExecutor(
                      0,
                      1,
                      0,
                      TimeUnit.SECONDS,
                      new SynchronousQueue<>(),
                      (task, executor) -> task.run());
              pool.shutdown();
              return () -> pool.execute(StoredCallbacksIT::called);
            }));
  }

  @ParameterizedTest
  @MethodSource("uses")
  void writesAreUndone(Callable<Body> use) throws Exception {
    assertUndone(use.call());
  }

  @ParameterizedTest
  @MethodSource("uses")
  void writesAreCommitted(Callable<Body> use) throws Exception {
    Body body = use.call();
    forget();
    commit(body);
    assertThat(CALLS).isNotEmpty().hasSize((int) COUNT.value);
  }

  @Test
  void writesOfASaxHandlerAreUndone() throws Exception {
    var reader = SAXParserFactory.newInstance().newSAXParser().getXMLReader();
    reader.setContentHandler(
        new DefaultHandler() {
          @Override
          public void startElement(String uri, String local, String name, Attributes attributes) {
            called();
          }
        });
    assertUndone(() -> reader.parse(new InputSource(new StringReader("<a><b/></a>"))));
    reader.parse(new InputSource(new StringReader("<a><b/><c/></a>")));
    assertThat(COUNT.value).isEqualTo(3);
  }

  @Test
  void whatTheJdkWroteStays() throws Exception {
    var buffered =
        new PrintStream(new BufferedOutputStream(printed), false, StandardCharsets.UTF_8);
    rollBack(() -> buffered.print(new Text()));
    buffered.flush();
    assertThat(printed).hasToString("called");
  }

  @Test
  void streamBeneathASharedBufferLosesNothingThatWasCommitted() throws Exception {
    var sink = new Sink();
    var writer = new PrintWriter(new BufferedOutputStream(sink), false, StandardCharsets.UTF_8);
    commit(() -> writer.print("a"));
    rollBack(() -> writer.append("b").flush());
    commit(() -> writer.append("c").flush());
    assertThat(sink.text).isEqualTo("abc");
  }

  @Test
  void streamBeneathANewBufferIsUndone() throws Exception {
    var sink = new Sink();
    rollBack(() -> new BufferedOutputStream(sink, 1).write(new byte[] {'a', 'b'}));
    assertThat(sink.text).isEmpty();
  }

  @Test
  void printingAMapDoesNotKeepItsChanges() throws Exception {
    var map = new HashMap<String, Text>();
    rollBack(
        () -> {
          map.put("key", new Text());
          out.print(map);
        });
    assertThat(printed).hasToString("{key=called}");
    assertThat(map).isEmpty();
  }

  @Test
  void innerMethodUndoesOnlyItsOwnCallbacks() throws Exception {
    commit(
        () -> {
          out.print(new Text());
          rollBack(() -> out.print(new Text()));
        });
    assertThat(printed).hasToString("calledcalled");
    assertThat(CALLS).hasSize(1);
  }

  @Test
  void writesOfUntrackedCodeStay() throws Exception {
    var exempt =
        new Object() {
          @Untracked
          @Override
          public String toString() {
            return called();
          }
        };
    rollBack(
        () -> {
          out.print(exempt);
          printUntracked();
        });
    assertThat(CALLS).hasSize(2);
  }

  @Test
  void writesOfAnInitialiserStay() throws Exception {
    var lazy =
        new Object() {
          @Override
          public String toString() {
            return Lazy.TEXT;
          }
        };
    rollBack(() -> out.print(lazy));
    assertThat(CALLS).hasSize(1);
  }

  @Test
  void taskOnAnotherThreadIsNoPartOfTheTransaction() throws Exception {
    ExecutorService pool = Executors.newSingleThreadExecutor();
    rollBack(() -> pool.submit(StoredCallbacksIT::called).get());
    assertThat(pool.submit(StoredCallbacksIT::called).get()).isEqualTo("called");
    pool.shutdown();
    assertThat(CALLS).hasSize(2);
  }

  @Untracked
  private void printUntracked() {
    out.print(new Text());
  }

  private void assertUndone(Body body) throws Exception {
    forget();
    Object inside =
        seenBeforeRollback(
            () -> {
              body.run();
              return COUNT.value;
            });
    assertThat((long) inside).isPositive();
    assertThat(COUNT.value).isZero();
    assertThat(CALLS).isEmpty();
  }

  private static Body printing(Consumer<PrintStream> action) {
    var stream = new PrintStream(new ByteArrayOutputStream(), true, StandardCharsets.UTF_8);
    return () -> action.accept(stream);
  }

  private static Body logging(Handler handler) {
    Logger logger = Logger.getAnonymousLogger();
    logger.setUseParentHandlers(false);
    logger.addHandler(handler);
    return () -> logger.info("line");
  }

  /** It is found by its name alone. */
  public static final class Bean {
    public Bean() {
      called();
    }
  }

  private static final class Lazy {
    static final String TEXT = called();
  }

  private static final class Text {
    @Override
    public String toString() {
      return called();
    }
  }

  private static final class Publisher extends StreamHandler {
    @Override
    public synchronized void publish(LogRecord line) {
      called();
    }
  }

  private static final class Layout extends Formatter {
    @Override
    public String format(LogRecord line) {
      return called();
    }
  }

  private static final class Sink extends OutputStream {
    private String text = "";

    @Override
    public void write(int next) {
      text += (char) next;
    }
  }

  private static final class Stored implements Serializable {
    private static final long serialVersionUID = 1;

    private void writeObject(ObjectOutputStream stream) throws IOException {
      stream.writeUTF(called());
    }

    private void readObject(ObjectInputStream stream) throws IOException {
      if (stream.readUTF().equals("called")) {
        called();
      }
    }
  }
}
