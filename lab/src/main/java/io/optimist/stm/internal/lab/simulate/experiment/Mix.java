package io.optimist.stm.internal.lab.simulate.experiment;

import io.optimist.stm.internal.lab.schedules.model.Operation;
import io.optimist.stm.internal.lab.schedules.step.Subject;
import io.optimist.stm.internal.lab.simulate.machine.Machine;
import io.optimist.stm.internal.lab.workload.Dice;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The paper's workload, seeded: a set holds half of the keys, and each operation takes any one. */
final class Mix {
  private final int keys;
  private final int updatePercent;
  private final long seed;
  private final IntPredicate contains;
  private final IntPredicate insert;
  private final IntPredicate remove;

  /** Made beforehand, so that a real run leaves no garbage between the set's objects. */
  private final Operation[] operations;

  Mix(Subject subject, Plan plan, int updatePercent) {
    this.keys = 2 * plan.size();
    this.updatePercent = updatePercent;
    this.seed = plan.seed();
    Object set = subject.create();
    contains = subject.bind(set, Operation.Type.CONTAINS);
    insert = subject.bind(set, Operation.Type.INSERT);
    remove = subject.bind(set, Operation.Type.REMOVE);
    operations =
        Operation.allOn(IntStream.range(0, keys).boxed().toList()).toArray(Operation[]::new);
  }

  int keys() {
    return keys;
  }

  /** Returns the insertions that fill the set, in a random order. */
  List<Operation> filling() {
    List<Integer> all = new ArrayList<>(IntStream.range(0, keys).boxed().toList());
    Collections.shuffle(all, new Random(seed));
    return Operation.inserting(all.subList(0, keys / 2));
  }

  /** Returns a look-up of each key. */
  List<Operation> lookUps() {
    return Stream.of(operations).filter(each -> each.type() == Operation.Type.CONTAINS).toList();
  }

  /** Returns the operations of one thread, which are the same under every policy. */
  Supplier<Operation> forThread(int number) {
    Dice dice = new Dice(seed * Machine.MOST_CORES + number);
    int types = Operation.Type.values().length;
    return () ->
        operations[types * dice.roll(keys) + (dice.chance(updatePercent) ? 1 + dice.roll(2) : 0)];
  }

  boolean apply(Operation operation) {
    return switch (operation.type()) {
      case CONTAINS -> contains.test(operation.key());
      case INSERT -> insert.test(operation.key());
      case REMOVE -> remove.test(operation.key());
    };
  }
}
