package io.optimist.tests.launch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.optimist.stm.Atomic;
import io.optimist.stm.Stm;
import io.optimist.stm.Untracked;
import io.optimist.tests.harness.Jvm;
import io.optimist.tests.harness.OwnJvm;
import io.optimist.tests.harness.Policy;
import java.util.ArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** {@code stm.rerun} undoes each transaction once, and so shows code that is not safe to repeat. */
@OwnJvm
class RerunIT {
  @ParameterizedTest
  @EnumSource
  void everyTransactionThatCanBeUndoneRunsTwice(Policy policy) throws Exception {
    var outcome =
        Jvm.withAgent("policy=" + policy.id()).options("-Dstm.rerun=true").run(Program.class);
    assertThat(outcome.cleanOutput())
        .containsExactly(
            "writer: 2 runs, total 1",
            "reader: 2 runs, total 1",
            "thrower: 2 runs, total 1",
            "nested: 4 runs, total 3",
            "irrevocable: 1 runs, total 4",
            "hooks [rollback, commit]",
            "commits 5, aborts 0");
  }

  @Test
  void itIsOffUnlessAskedFor() throws Exception {
    assertThat(Jvm.withAgent().run(Program.class).cleanOutput())
        .startsWith("writer: 1 runs, total 1");
    assertThat(Jvm.withAgent("rerun").run(Program.class).cleanOutput())
        .startsWith("writer: 2 runs, total 1");
    assertThat(Jvm.withAgent("rerun=twice").run(Program.class).refusal())
        .contains("stm.rerun is true or false, not 'twice'");
  }

  static final class Program {
    @Untracked private static int runs;
    private static int total;

    public static void main(String[] arguments) {
      show("writer", Program::add);
      show("reader", Program::read);
      show(
          "thrower",
          () -> assertThatThrownBy(Program::fail).isInstanceOf(ArithmeticException.class));
      show("nested", () -> Stm.atomic(() -> add() + add()));
      show("irrevocable", () -> Stm.atomic(() -> System.out.append("").append("".repeat(add()))));
      var hooks = new ArrayList<String>();
      Stm.atomic(
          () -> {
            Stm.afterCommit(() -> hooks.add("commit"));
            Stm.afterRollback(() -> hooks.add("rollback"));
          });
      System.out.println("hooks " + hooks);
      System.out.println("commits " + Stm.stats().commits() + ", aborts " + Stm.stats().aborts());
    }

    private static void show(String name, Runnable transaction) {
      runs = 0;
      transaction.run();
      System.out.println(name + ": " + runs + " runs, total " + total);
    }

    @Atomic
    private static int add() {
      runs++;
      return ++total;
    }

    @Atomic
    private static int read() {
      runs++;
      return total;
    }

    @Atomic
    private static void fail() {
      add();
      throw new ArithmeticException();
    }
  }
}
