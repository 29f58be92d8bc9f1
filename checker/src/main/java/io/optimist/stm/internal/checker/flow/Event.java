package io.optimist.stm.internal.checker.flow;

import io.optimist.stm.internal.checker.heap.HeapObject;
import io.optimist.stm.internal.checker.heap.Refs;
import io.optimist.stm.internal.checker.program.FieldInfo;
import org.jspecify.annotations.Nullable;

/** Something that a line does, and that a rule may care about. */
public sealed interface Event {
  int line();

  /** A transaction writes to an object that it did not make. */
  record Write(int line, HeapObject object, Object slot, boolean locked) implements Event {}

  /** Code outside transactions uses a shared object. */
  record Access(int line, HeapObject object, Object slot, boolean writes, boolean locked)
      implements Event {}

  /** A result crosses a {@linkplain Context#boundary boundary}. */
  record Return(int line, Refs result) implements Event {}

  /** A transaction waits for another thread or for time to pass. */
  record Wait(int line, String action, @Nullable FieldInfo field) implements Event {}

  /** A transaction takes a step that cannot be undone, with something held in a field or not. */
  record Effect(int line, String action, @Nullable FieldInfo field) implements Event {}

  /** A transaction takes a shared monitor, which is nested if it holds a lock already. */
  record Monitor(int line, String action, @Nullable FieldInfo field, boolean nested)
      implements Event {}

  /** A call, which is detached if it runs later or on another thread. */
  record Call(int line, Activation callee, boolean detached) implements Event {}
}
