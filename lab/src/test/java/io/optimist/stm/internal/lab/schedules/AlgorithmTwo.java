package io.optimist.stm.internal.lab.schedules;

import io.optimist.stm.internal.lab.schedules.model.Operation;
import io.optimist.stm.internal.lab.schedules.model.Schedule;
import io.optimist.stm.internal.lab.schedules.model.Step;
import java.util.List;

/** The paper's Algorithm 2 as printed, applied to a schedule of the sorted list. */
final class AlgorithmTwo {
  private AlgorithmTwo() {}

  /** What the algorithm makes of a schedule. All but the first are reasons to abort. */
  enum Result {
    ACCEPTS,
    READS_A_REMOVED_NODE,
    WRITES_TO_A_REMOVED_NODE,
    LINK_CHANGED,
    LINK_CHANGED_BACK
  }

  static Result run(Schedule schedule) {
    return run(schedule, true);
  }

  /**
   * Returns whether each update finds the nodes that it read still in the list, with the links that
   * it saw. Where they are not, its write would undo another's or be lost.
   */
  static boolean writesOnlyWhereLinksHold(Schedule schedule) {
    return run(schedule, false) == Result.ACCEPTS;
  }

  private static Result run(Schedule schedule, boolean asPrinted) {
    Node head = new Node(new Node(null));
    for (int i = 0; i < schedule.scenario().initial().size(); i++) {
      head.next = new Node(head.next);
    }
    List<Caller> callers =
        schedule.scenario().operations().stream()
            .map(each -> new Caller(each, head, asPrinted))
            .toList();
    for (Step step : schedule.steps()) {
      Result result =
          switch (step.kind()) {
            case READ -> callers.get(step.operation()).read();
            case WRITE -> callers.get(step.operation()).write();
            default -> Result.ACCEPTS;
          };
      if (result != Result.ACCEPTS) {
        return result;
      }
    }
    return Result.ACCEPTS;
  }

  /** It needs no key, since the schedule says where each search stops. */
  private static final class Node {
    Node next;
    int version;
    boolean removed;

    Node(Node next) {
      this.next = next;
    }
  }

  /** An entry of the read buffer. */
  private record Seen(Node node, int version, Node next) {
    Result tryLock(boolean asPrinted) {
      if (asPrinted ? node.version == version : !node.removed && node.next == next) {
        return Result.ACCEPTS;
      }
      if (node.removed) {
        return Result.WRITES_TO_A_REMOVED_NODE;
      }
      return node.next == next ? Result.LINK_CHANGED_BACK : Result.LINK_CHANGED;
    }
  }

  private static final class Caller {
    private final Operation operation;
    private final boolean asPrinted;
    private Node cursor;
    private Seen older;
    private Seen newer;

    Caller(Operation operation, Node head, boolean asPrinted) {
      this.asPrinted = asPrinted;
      this.operation = operation;
      this.cursor = head;
    }

    Result read() {
      if (asPrinted && cursor.removed) {
        return Result.READS_A_REMOVED_NODE;
      }
      older = newer;
      newer = new Seen(cursor, cursor.version, cursor.next);
      cursor = cursor.next;
      return Result.ACCEPTS;
    }

    Result write() {
      boolean removes = operation.type() == Operation.Type.REMOVE;
      Seen before = removes ? older : newer;
      Result first = before.tryLock(asPrinted);
      Result locked = first == Result.ACCEPTS ? newer.tryLock(asPrinted) : first;
      if (locked != Result.ACCEPTS) {
        return locked;
      }
      before.node.next = removes ? newer.next : new Node(newer.next);
      before.node.version++;
      if (removes) {
        newer.node.removed = true;
        newer.node.version++;
      }
      return Result.ACCEPTS;
    }
  }
}
