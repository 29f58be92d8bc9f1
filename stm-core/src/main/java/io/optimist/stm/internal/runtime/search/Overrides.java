package io.optimist.stm.internal.runtime.search;

import java.lang.reflect.Method;
import java.util.HashMap;
import java.util.Map;

/** Tells whether a subclass may replace a method. It goes by names, so an overload counts too. */
final class Overrides {
  /** Of a class: for each name, the nearest class that declares such a method. */
  private static final ClassValue<Map<String, Class<?>>> DECLARERS =
      new ClassValue<>() {
        @Override
        protected Map<String, Class<?>> computeValue(Class<?> type) {
          Map<String, Class<?>> declarers = new HashMap<>();
          try {
            for (Class<?> at = type; at != null; at = at.getSuperclass()) {
              for (Method method : at.getDeclaredMethods()) {
                declarers.putIfAbsent(method.getName(), at);
              }
            }
          } catch (LinkageError unreadable) {
            // The methods that are missing count as replaced.
          }
          return declarers;
        }
      };

  private Overrides() {}

  /** Looks at {@code type} and its superclasses below {@code known}. */
  static boolean liesBetween(Class<?> type, Class<?> known, String method) {
    Class<?> declarer = DECLARERS.get(type).get(method);
    return declarer == null || !declarer.isAssignableFrom(known);
  }
}
