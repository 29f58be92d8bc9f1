package io.optimist.stm.internal.agent.model;

import io.optimist.stm.internal.agent.catalogue.Catalogue;
import io.optimist.stm.internal.runtime.attempt.Transaction;
import io.optimist.stm.internal.runtime.fast.FastChecks;
import io.optimist.stm.internal.runtime.word.Shape;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.format.DateTimeFormatter;
import org.jspecify.annotations.Nullable;

/** Tells, at run time, whether an argument leaves a method of a value class harmless. */
public final class Immutables {
  private static final ClassValue<Boolean> IS_VALUE =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
          return Catalogue.isValueClass(type);
        }
      };

  private Immutables() {}

  /** Returns true for null, a value, and an array of such that only this attempt can reach. */
  public static boolean includes(@Nullable Object argument, Transaction transaction) {
    if (!(argument instanceof Object[] array)) {
      return isValue(argument);
    }
    return (array.length == 0 || transaction.fresh.isFresh(array, Shape.ELEMENT))
        && areValues(array);
  }

  /** Acts as the other, for a light twin. Nothing changes an array under the lock's holder. */
  public static boolean includes(@Nullable Object argument, long token) {
    if (!(argument instanceof Object[] array)) {
      return isValue(argument);
    }
    FastChecks.requireLock(token);
    return areValues(array);
  }

  private static boolean areValues(Object[] array) {
    for (Object element : array) {
      if (!isValue(element)) {
        return false;
      }
    }
    return true;
  }

  private static boolean isValue(@Nullable Object object) {
    if (object == null) {
      return true;
    }
    Class<?> type = object.getClass();
    // The commonest are spared the look-up.
    return type == String.class
        || type == BigDecimal.class
        || type == BigInteger.class
        || (IS_VALUE.get(type)
            && (!Catalogue.mayHoldUserCode(type)
                || Formatters.isValue((DateTimeFormatter) object)));
  }
}
