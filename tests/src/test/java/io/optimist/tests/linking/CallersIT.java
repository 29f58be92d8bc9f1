package io.optimist.tests.linking;

import static io.optimist.tests.harness.Transactions.atomically;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.optimist.stm.Atomic;
import io.optimist.stm.Untracked;
import io.optimist.tests.tracking.foreign.Guarded;
import java.lang.StackWalker.StackFrame;
import java.lang.invoke.MethodHandles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.ServiceLoader;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicLongFieldUpdater;
import java.util.function.Supplier;
import java.util.logging.Handler;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Code that asks who called it gets the same answer in a transaction as outside. */
class CallersIT extends Guarded {
  private static final StackWalker WALKER =
      StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);

  @SuppressWarnings("UnusedVariable") // It is read by name.
  private volatile long own = 7;

  /** A chain of calls with every sort of frame: entry, savepoint, constructor and joined. */
  static final class Chain {
    final Object seen;

    Chain(Callable<?> look) throws Exception {
      seen = $untracked(look);
    }

    @Atomic
    static Object outer(Callable<?> look) throws Exception {
      return inner(look, 1);
    }

    @Atomic
    static Object inner(Callable<?> look, int depth) throws Exception {
      return depth == 0 ? new Chain(look).seen : inner(look, depth - 1);
    }

    @Untracked
    static Object $untracked(Callable<?> look) throws Exception {
      return $atomic(look);
    }

    @Atomic
    static Object $atomic(Callable<?> look) throws Exception {
      return look.call();
    }
  }

  static final class Asker {
    static Class<?> plain() {
      return WALKER.getCallerClass();
    }

    @Atomic
    static Class<?> atomic() {
      return WALKER.getCallerClass();
    }

    @Untracked
    static Class<?> untracked() {
      return WALKER.getCallerClass();
    }
  }

  @SuppressWarnings("removal")
  static final class Context extends SecurityManager {
    List<Class<?>> firstTwo() {
      return Arrays.asList(getClassContext()).subList(0, 2);
    }
  }

  private static List<String> ofChain(Stream<StackTraceElement> trace) {
    return trace
        .filter(frame -> frame.getClassName().startsWith(Chain.class.getName()))
        .map(
            frame ->
                frame.getClassName().substring(Chain.class.getName().length())
                    + frame.getMethodName())
        .toList();
  }

  static Stream<Named<Callable<?>>> looks() {
    return Stream.of(
        Named.of("an exception", () -> ofChain(Stream.of(new Throwable().getStackTrace()))),
        Named.of("the thread", () -> ofChain(Stream.of(Thread.currentThread().getStackTrace()))),
        Named.of(
            "walk",
            () -> WALKER.walk(frames -> ofChain(frames.map(StackFrame::toStackTraceElement)))),
        Named.of(
            "forEach",
            () -> {
              List<StackTraceElement> trace = new ArrayList<>();
              StackWalker.getInstance().forEach(frame -> trace.add(frame.toStackTraceElement()));
              return ofChain(trace.stream());
            }));
  }

  @ParameterizedTest
  @MethodSource("looks")
  void eachMethodHasOneFrameUnderItsOwnName(Callable<?> look) throws Exception {
    assertThat(Chain.outer(look))
        .isEqualTo(List.of("$atomic", "$untracked", "<init>", "inner", "inner", "outer"));
  }

  @Test
  void traceOfAnExceptionThatHasLeft() {
    int zero = 0;
    Throwable thrown = catchThrowable(() -> Chain.outer(() -> 1 / zero));

    assertThat(ofChain(Stream.of(thrown.getStackTrace())))
        .containsExactly("$atomic", "$untracked", "<init>", "inner", "inner", "outer");
    assertThat(thrown.getStackTrace()[0].toString()).startsWith(getClass().getName() + ".lambda$");
  }

  @Test
  void frameDescribesTheOriginal() throws Exception {
    var frame =
        (StackFrame)
            Chain.outer(
                () ->
                    WALKER.walk(
                        all ->
                            all.filter(at -> at.getMethodName().equals("inner"))
                                .findFirst()
                                .orElseThrow()));

    assertThat(frame.getDeclaringClass()).isEqualTo(Chain.class);
    assertThat(frame.getClassName()).isEqualTo(Chain.class.getName());
    assertThat(frame.getDescriptor())
        .isEqualTo("(Ljava/util/concurrent/Callable;I)Ljava/lang/Object;");
    assertThat(frame.getMethodType().parameterList()).containsExactly(Callable.class, int.class);
    assertThat(frame.getFileName()).isEqualTo("CallersIT.java");
  }

  @Test
  void walkerWithEveryOptionButHiddenFrames() throws Exception {
    var options = EnumSet.complementOf(EnumSet.of(StackWalker.Option.SHOW_HIDDEN_FRAMES));
    StackWalker walker = StackWalker.getInstance(options);

    assertThat(
            Chain.outer(
                () ->
                    walker.walk(
                        all -> all.filter(at -> at.getDeclaringClass() == Chain.class).count())))
        .isEqualTo(6L);
  }

  @Test
  void callerClass() throws Exception {
    assertThat(Asker.atomic()).isEqualTo(CallersIT.class);
    assertThat(atomically(() -> List.of(Asker.plain(), Asker.atomic(), Asker.untracked())))
        .containsOnly(CallersIT.class);
  }

  @Test
  void classContext() throws Exception {
    var context = new Context();

    assertThat(atomically(() -> context.firstTwo()))
        .containsExactly(Context.class, CallersIT.class);
  }

  @Atomic
  private static void log(Logger logger) {
    logger.info("through java.util.logging");
    System.getLogger(logger.getName()).log(System.Logger.Level.INFO, "through the system");
  }

  @Test
  void sourceOfALogRecord() {
    List<String> sources = new ArrayList<>();
    Logger logger = Logger.getLogger("callers");
    logger.setUseParentHandlers(false);
    logger.addHandler(
        new Handler() {
          @Override
          public void publish(LogRecord entry) {
            sources.add(entry.getSourceClassName() + "#" + entry.getSourceMethodName());
          }

          @Override
          public void flush() {}

          @Override
          public void close() {}
        });

    log(logger);

    assertThat(sources).hasSize(2).containsOnly(CallersIT.class.getName() + "#log");
  }

  private int secret() {
    return 3;
  }

  static Stream<Named<Callable<?>>> sensitiveCalls() {
    var self = new CallersIT();
    Class<CallersIT> type = CallersIT.class;
    Supplier<MethodHandles.Lookup> lookup = MethodHandles::lookup;
    return Stream.of(
        Named.of("lookup", () -> MethodHandles.lookup().toString()),
        Named.of("lookup by reference", () -> lookup.get().toString()),
        Named.of("forName", () -> Class.forName(Chain.class.getName())),
        Named.of(
            "forName by reference", () -> ((Loader) Class::forName).load(Chain.class.getName())),
        Named.of(
            "forName by reflection",
            () ->
                Class.class.getMethod("forName", String.class).invoke(null, Chain.class.getName())),
        Named.of("updater", () -> AtomicLongFieldUpdater.newUpdater(type, "own").get(self)),
        Named.of("private field", () -> type.getDeclaredField("own").getLong(self)),
        Named.of(
            "private method",
            () -> type.getDeclaredMethod("secret").invoke(self).equals(self.secret())),
        Named.of("protected field", () -> Guarded.class.getDeclaredField("inherited").get(self)),
        Named.of(
            "protected method", () -> Guarded.class.getDeclaredMethod("inherited").invoke(self)),
        Named.of(
            "another's protected field",
            () -> Guarded.class.getDeclaredField("inherited").get(new Guarded())),
        Named.of("canAccess", () -> Guarded.class.getDeclaredField("inherited").canAccess(self)),
        Named.of("closed module", () -> String.class.getDeclaredField("value").trySetAccessible()),
        Named.of("services", () -> ServiceLoader.load(Runnable.class).stream().count()));
  }

  interface Loader {
    Class<?> load(String name) throws ClassNotFoundException;
  }

  private static Object outcome(Callable<?> call) throws Exception {
    try {
      return call.call();
    } catch (IllegalAccessException e) {
      return e.toString();
    }
  }

  @ParameterizedTest
  @MethodSource("sensitiveCalls")
  void callerSensitiveMethod(Callable<?> call) throws Exception {
    assertThat(atomically(() -> outcome(call))).isEqualTo(outcome(call));
  }
}
