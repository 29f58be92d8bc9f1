package io.optimist.tests.jdk;

import static io.optimist.tests.harness.Transactions.atomically;
import static io.optimist.tests.harness.Transactions.commit;
import static io.optimist.tests.harness.Transactions.seenBeforeRollback;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Named.named;

import io.optimist.tests.harness.Cell;
import io.optimist.tests.harness.NeverIrrevocable;
import io.optimist.tests.harness.Optimistic;
import io.optimist.tests.harness.Tracking;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.security.AccessController;
import java.security.PrivilegedAction;
import java.security.PrivilegedActionException;
import java.security.PrivilegedExceptionAction;
import java.util.Scanner;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import javax.security.auth.Subject;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A function stays tracked when a method of the JDK that is not tracked calls it. */
@SuppressWarnings("removal") // Libraries still use AccessController.
class OpaqueCallbacksIT {
  @TempDir static Path directory;

  interface Use {
    void of(Cell cell) throws Exception;
  }

  @BeforeAll
  static void writeAFile() throws IOException {
    Files.writeString(directory.resolve("lines"), "a\nb\n");
  }

  private static PrivilegedAction<Long> raising(Cell cell) {
    return () -> cell.value++;
  }

  static Stream<Named<Use>> uses() {
    var scanner = new Scanner("a b");
    return Stream.of(
        named("doPrivileged", cell -> AccessController.doPrivileged(raising(cell))),
        named(
            "doPrivileged by reflection",
            cell ->
                AccessController.class
                    .getMethod("doPrivileged", PrivilegedAction.class)
                    .invoke(null, raising(cell))),
        named("doAs", cell -> Subject.doAs(null, raising(cell))),
        named("walk", cell -> StackWalker.getInstance().walk(frames -> cell.value++)),
        named(
            "walk's stream",
            cell ->
                StackWalker.getInstance()
                    .walk(frames -> frames.anyMatch(frame -> cell.value++ > 1))),
        named("forEach frame", cell -> StackWalker.getInstance().forEach(frame -> cell.value++)),
        named("list", cell -> directory.toFile().list((parent, name) -> cell.value++ > 0)),
        named("listFiles", cell -> directory.toFile().listFiles(file -> cell.value++ > 0)),
        named(
            "lines",
            cell -> {
              try (Stream<String> lines = Files.lines(directory.resolve("lines"))) {
                lines.forEach(line -> cell.value++);
              }
            }),
        named(
            "find",
            cell -> {
              try (Stream<Path> found =
                  Files.find(directory, 1, (path, facts) -> cell.value++ > 0)) {
                found.forEach(path -> {});
              }
            }),
        named(
            "walkFileTree",
            cell ->
                Files.walkFileTree(
                    directory,
                    new SimpleFileVisitor<>() {
                      @Override
                      public FileVisitResult visitFile(Path file, BasicFileAttributes facts) {
                        cell.value++;
                        return FileVisitResult.CONTINUE;
                      }
                    })),
        named("tokens", cell -> scanner.tokens().forEach(token -> cell.value++)),
        named("FutureTask", cell -> new FutureTask<>(() -> cell.value++, null).run()));
  }

  @ParameterizedTest
  @MethodSource("uses")
  void writeInACallbackIsUndone(Use use) throws Exception {
    var cell = new Cell();
    Object inside =
        seenBeforeRollback(
            () -> {
              use.of(cell);
              return cell.value;
            });
    assertThat((long) inside).isPositive();
    assertThat(cell.value).isZero();
  }

  @Optimistic
  @NeverIrrevocable
  @Test
  void privilegedActionRunsBesideOtherTransactions() throws Exception {
    var cell = new Cell();
    PrivilegedAction<Long> read = () -> cell.value;
    Tracking.assertReadIsTracked(() -> AccessController.doPrivileged(read), () -> cell.value++);
  }

  @Test
  void actionThatThrowsKeepsItsWritesIfThatIsCaught() throws Exception {
    var cell = new Cell();
    PrivilegedExceptionAction<Object> failing =
        () -> {
          cell.value++;
          throw new IOException();
        };
    Throwable cause =
        atomically(
            () -> {
              try {
                return (Throwable) AccessController.doPrivileged(failing);
              } catch (PrivilegedActionException e) {
                return e.getCause();
              }
            });
    assertThat(cause).isInstanceOf(IOException.class);
    assertThat(cell.value).isEqualTo(1);
  }

  @Test
  @SuppressWarnings("StreamResourceLeak") // It is closed outside the transaction.
  void filterThatOutlivesItsTransactionIsAnOrdinaryOne() throws Exception {
    var cell = new Cell();
    try (DirectoryStream<Path> entries =
        atomically(() -> Files.newDirectoryStream(directory, path -> ++cell.value > 0))) {
      assertThat(entries.iterator().next()).hasFileName("lines");
    }
    commit(() -> cell.value++);
    assertThat(cell.value).isEqualTo(2);
  }
}
