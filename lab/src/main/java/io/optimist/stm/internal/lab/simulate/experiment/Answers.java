package io.optimist.stm.internal.lab.simulate.experiment;

import io.optimist.stm.internal.lab.schedules.model.Operation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * Checks the answers of a set that starts empty, from the order of all calls and returns.
 *
 * <p>An answer says that its key was present, or absent, at some instant of the call. It is wrong
 * if that cannot be, whichever of the other updates that overlap the call came first. Every
 * linearizable history passes, and look-ups at the end show any update that was lost.
 */
final class Answers {
  private final Map<Integer, List<Call>> byKey = new TreeMap<>();
  private long events;

  private record Call(Operation operation, boolean answer, long called, long returned) {
    int change() {
      return !answer
          ? 0
          : switch (operation.type()) {
            case CONTAINS -> 0;
            case INSERT -> 1;
            case REMOVE -> -1;
          };
    }

    boolean foundKey() {
      return answer != (operation.type() == Operation.Type.INSERT);
    }
  }

  /** Notes a call, and returns what its {@link #returned} takes. */
  long called() {
    return events++;
  }

  void returned(long called, Operation operation, boolean answer) {
    byKey
        .computeIfAbsent(operation.key(), key -> new ArrayList<>())
        .add(new Call(operation, answer, called, events++));
  }

  /** Describes the first wrong answer. No call may be under way. */
  Optional<String> fault() {
    return wrongAnswer().or(this::imbalance);
  }

  /** Two updates that overlap can each be right, and yet not both. */
  private Optional<String> imbalance() {
    for (Map.Entry<Integer, List<Call>> calls : byKey.entrySet()) {
      int balance = calls.getValue().stream().mapToInt(Call::change).sum();
      if (balance != 0 && balance != 1) {
        return Optional.of(
            "key "
                + calls.getKey()
                + " was "
                + (balance < 0 ? "removed" : "inserted")
                + " twice in a row");
      }
    }
    return Optional.empty();
  }

  private Optional<String> wrongAnswer() {
    return byKey.values().stream()
        .flatMap(calls -> firstWrong(calls).stream())
        .min(Comparator.comparingLong(Call::returned))
        .map(
            call ->
                "%s answered %s, but the key was %s"
                    .formatted(
                        call.operation, call.answer, call.foundKey() ? "absent" : "present"));
  }

  /** Takes the calls on one key, in the order of their returns. */
  private static Optional<Call> firstWrong(List<Call> calls) {
    Changes inserts = new Changes(calls, 1);
    Changes removes = new Changes(calls, -1);
    return calls.stream()
        .filter(
            call ->
                call.foundKey()
                    ? inserts.begunBefore(call) - removes.endedBefore(call) < 1
                    : inserts.endedBefore(call) - removes.begunBefore(call) > 0)
        .findFirst();
  }

  /** The successful inserts of one key, or its successful removes. */
  private static final class Changes {
    private final long[] calls;
    private final long[] returns;

    Changes(List<Call> all, int change) {
      List<Call> own = all.stream().filter(call -> call.change() == change).toList();
      calls = own.stream().mapToLong(Call::called).sorted().toArray();
      returns = own.stream().mapToLong(Call::returned).toArray();
    }

    /** Counts those that were called before this one returned. */
    int begunBefore(Call call) {
      return countBelow(calls, call.returned);
    }

    /** Counts those that returned before this one was called. */
    int endedBefore(Call call) {
      return countBelow(returns, call.called);
    }

    private static int countBelow(long[] sorted, long event) {
      return -Arrays.binarySearch(sorted, event) - 1;
    }
  }
}
