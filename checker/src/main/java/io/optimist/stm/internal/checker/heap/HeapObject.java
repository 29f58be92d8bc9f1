package io.optimist.stm.internal.checker.heap;

import io.optimist.stm.internal.checker.program.FieldInfo;
import io.optimist.stm.internal.checker.program.MethodInfo;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Stands for all the objects that one instruction makes in one calling context. */
public final class HeapObject {
  /** How much is known of an object. */
  public enum Kind {
    /** Its class. */
    EXACT,
    /** A supertype, and what it holds: the JDK made it. */
    INEXACT,
    /** A supertype only: code that is not analysed made and filled it. */
    FOREIGN
  }

  /** The code of a lambda, the name of the method that runs it, and how many values it captures. */
  public record Lambda(MethodInfo body, String methodName, int captures) {}

  private final String type;
  private final Kind kind;
  private final @Nullable Lambda lambda;
  final Map<Object, Heap.Cell> cells = new LinkedHashMap<>(4);
  @Nullable FieldInfo field;

  public HeapObject(String type, Kind kind, @Nullable Lambda lambda) {
    this.type = type;
    this.kind = kind;
    this.lambda = lambda;
  }

  public String type() {
    return type;
  }

  public Kind kind() {
    return kind;
  }

  public @Nullable Lambda lambda() {
    return lambda;
  }

  /** Returns the first field that was seen to hold the object, or to hold its collection. */
  public @Nullable FieldInfo field() {
    return field;
  }
}
