package io.optimist.tests.differential;

import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * A type whose public methods are called.
 *
 * @param receiver null if only static methods and constructors are called
 * @param texts strings that mean something to the type
 * @param takesExtremes whether huge numbers are safe, since none is taken for a size
 * @param revocable how often a call on shared operands leaves the transaction revocable
 * @param firstObject makes a first argument of type {@code Object}, where a string would not do
 */
record Subject(
    String name,
    Class<?> type,
    Maker receiver,
    List<String> texts,
    boolean takesExtremes,
    Revocable revocable,
    Maker firstObject) {

  /** An irrevocable call runs as it is, so it would pass the comparison without testing much. */
  enum Revocable {
    ALWAYS,
    SOMETIMES,
    PERHAPS_NEVER
  }

  /** The constructors and all methods. */
  static Subject of(Class<?> type, Maker receiver) {
    return new Subject(
        type.getSimpleName(), type, receiver, List.of(), false, Revocable.ALWAYS, null);
  }

  /** Likewise, on what serves as an argument of that type. */
  static Subject of(Class<?> type) {
    return of(type, Makers.exactly(type));
  }

  /** The instance methods of one implementation. */
  static Subject view(String name, Class<?> type, Maker receiver) {
    return new Subject(name, type, receiver, List.of(), false, Revocable.ALWAYS, null);
  }

  Subject reading(String... examples) {
    return new Subject(
        name, type, receiver, List.of(examples), takesExtremes, revocable, firstObject);
  }

  Subject withExtremes() {
    return new Subject(name, type, receiver, texts, true, revocable, firstObject);
  }

  /**
   * Some methods take a shared lock, or lead into {@code java.text}, {@code java.nio} or the like.
   */
  Subject partlyIrrevocable() {
    return new Subject(
        name, type, receiver, texts, takesExtremes, Revocable.SOMETIMES, firstObject);
  }

  /** A shared instance has a lock, or is thread-safe in some other way. */
  Subject locking() {
    return new Subject(
        name, type, receiver, texts, takesExtremes, Revocable.PERHAPS_NEVER, firstObject);
  }

  Subject taking(Maker maker) {
    return new Subject(name, type, receiver, texts, takesExtremes, revocable, maker);
  }

  /** Returns what there is to call, in a fixed order. */
  List<Executable> targets() {
    boolean isView = !name.equals(type.getSimpleName());
    List<Executable> targets = new ArrayList<>();
    for (Method method : type.getMethods()) {
      boolean fits =
          Modifier.isStatic(method.getModifiers())
              ? !isView && method.getDeclaringClass() == type
              : receiver != null;
      if (fits) {
        targets.add(method);
      }
    }
    if (!isView && !Modifier.isAbstract(type.getModifiers())) {
      targets.addAll(List.of(type.getConstructors()));
    }
    targets.removeIf(Exclusions::covers);
    targets.sort(Comparator.comparing(Executable::toString));
    return targets;
  }

  @Override
  public String toString() {
    return name;
  }
}
