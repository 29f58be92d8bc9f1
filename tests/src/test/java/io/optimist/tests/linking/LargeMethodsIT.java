package io.optimist.tests.linking;

import static io.optimist.tests.harness.Transactions.commit;
import static io.optimist.tests.harness.Transactions.seenBeforeRollback;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.optimist.tests.harness.Bytecode;
import io.optimist.tests.harness.DefaultPolicyOnly;
import io.optimist.tests.harness.NeverIrrevocable;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.function.IntSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.objectweb.asm.Opcodes;

/** Methods near the JVM's limits, which a twin's barriers or its extra parameter would pass. */
@NeverIrrevocable
@DefaultPolicyOnly
class LargeMethodsIT {
  private static final String MIXED =
      """
      public class Mixed implements java.util.concurrent.Callable<Object> {
        static long ticks;
        double[] levels = new double[2];
        String text = "";
        java.util.List<Object> items = new java.util.ArrayList<>();
        public Object call() {
          int[] table = {%s};
          %s
          return toString() + table[999];
        }
        public String toString() { return ticks + " " + levels[1] + " " + text.length() + " " + items.size(); }
      }
      """;
  private static final String WIDE =
      """
      public class Wide implements java.util.concurrent.Callable<Object> {
        interface Maker { Row make(%1$s); }
        record Row(%1$s) {}
        long total;
        Runnable adding(%1$s) { return () -> total += new Row(%2$s).a124(); }
        public Object call() {
          adding(%3$s).run();
          Maker byReference = Row::new;
          Maker byLambda = (%2$s) -> { total += a124; return null; };
          byLambda.make(%3$s);
          return total += byReference.make(%3$s).a124();
        }
        public String toString() { return "" + total; }
      }
      """;
  private static final String STEP =
      "ticks += 2; levels[1] += 0.5; text = text + 'x'; items.add(new StringBuilder(text).length());";

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void fieldWritesAreUndone(boolean atomic) throws Exception {
    Object large =
        new Bytecode(Opcodes.V17, "Large", Runnable.class)
            .counting("run", atomic, 6_500)
            .instanceFromMemory();

    commit(((Runnable) large)::run);
    Object seen =
        seenBeforeRollback(
            () -> {
              ((Runnable) large).run();
              return ((IntSupplier) large).getAsInt();
            });

    assertThat(seen).isEqualTo(13_000);
    assertThat(((IntSupplier) large).getAsInt()).isEqualTo(6_500);
  }

  @Test
  void tablesCallsAndElementsAreUndone(@TempDir Path directory) throws Exception {
    var mixed =
        (Callable<?>)
            compile("Mixed", MIXED.formatted("7,".repeat(4_000), STEP.repeat(450)), directory);

    assertThat(seenBeforeRollback(mixed)).isEqualTo("900 225.0 450 4507");
    assertThat(mixed).hasToString("0 0.0 0 0");
  }

  @Test
  void lambdaAndConstructorWithManyParameters(@TempDir Path directory) throws Exception {
    String parameters =
        IntStream.range(0, 125).mapToObj(i -> "long a" + i).collect(Collectors.joining(","));
    String names = parameters.replace("long ", "");
    String values = "1,".repeat(124) + "7";
    var wide = (Callable<?>) compile("Wide", WIDE.formatted(parameters, names, values), directory);

    assertThat(seenBeforeRollback(wide)).isEqualTo(21L);
    assertThat(wide).hasToString("0");
  }

  private static Object compile(String name, String text, Path directory) throws Exception {
    Path source = Files.writeString(directory.resolve(name + ".java"), text);
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, "-proc:none", source.toString()))
        .isZero();
    return new URLClassLoader(new URL[] {directory.toUri().toURL()})
        .loadClass(name)
        .getConstructor()
        .newInstance();
  }

  /** An array instruction has one byte, and no call is that short. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void methodThatStillDoesNotFitIsRefusedBeforeItWrites(boolean atomic) throws Exception {
    var type = new Bytecode(Opcodes.V17, "Dense", Runnable.class);
    type.method(
        "run",
        "()V",
        atomic,
        code -> {
          type.increment(code);
          code.visitInsn(Opcodes.ICONST_1);
          code.visitInsn(Opcodes.ICONST_1);
          code.visitMultiANewArrayInsn("[[I", 2);
          code.visitInsn(Opcodes.ICONST_0);
          code.visitInsn(Opcodes.AALOAD);
          for (int i = 0; i < 15_000; i++) {
            code.visitInsn(Opcodes.DUP);
            code.visitInsn(Opcodes.ICONST_0);
            code.visitInsn(Opcodes.IALOAD);
            code.visitInsn(Opcodes.POP);
          }
          code.visitInsn(Opcodes.RETURN);
        });
    Object dense = type.instanceFromMemory();

    assertThatThrownBy(() -> commit(((Runnable) dense)::run))
        .isInstanceOf(IllegalStateException.class)
        .hasMessageContaining("Dense#run is too large");
    assertThat(((IntSupplier) dense).getAsInt()).isZero();
  }
}
