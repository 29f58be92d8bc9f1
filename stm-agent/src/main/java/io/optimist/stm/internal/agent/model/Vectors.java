package io.optimist.stm.internal.agent.model;

import io.optimist.stm.internal.barrier.Instances;
import io.optimist.stm.internal.runtime.attempt.Transaction;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads of a shared {@code Vector} that hold its monitor only while the JDK's code runs. */
public final class Vectors {

  private Vectors() {}

  public static Object iterator(List<?> vector, Transaction transaction) {
    return Instances.born(vector.iterator(), Instances.IS_HASHED, transaction);
  }

  /** This and the rest are twinned. */
  public static boolean contains(List<?> vector, @Nullable Object wanted) {
    return indexOf(vector, wanted) >= 0;
  }

  public static int indexOf(List<?> vector, @Nullable Object wanted) {
    return Arrays.asList(vector.toArray()).indexOf(wanted);
  }

  public static Object[] toArray(List<?> vector, Object[] target) {
    return Arrays.asList(vector.toArray()).toArray(target);
  }
}
