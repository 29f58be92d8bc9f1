package io.optimist.tests.jdk;

import static io.optimist.tests.harness.Transactions.commit;
import static io.optimist.tests.harness.Transactions.rollBack;
import static io.optimist.tests.harness.Transactions.seenBeforeRollback;
import static org.assertj.core.api.Assertions.assertThat;

import io.optimist.tests.harness.Cell;
import io.optimist.tests.harness.Counts;
import io.optimist.tests.harness.NeverIrrevocable;
import io.optimist.tests.harness.Optimistic;
import io.optimist.tests.harness.Tracking;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import org.junit.jupiter.api.Test;

/** {@code sun.misc.Unsafe}, reached by reflection as libraries do, has the barriers of a field. */
class UnsafeIT {
  private final Object unsafe;
  private final long offset;
  private final Cell cell = new Cell();

  UnsafeIT() throws ReflectiveOperationException {
    Field instance = Class.forName("sun.misc.Unsafe").getDeclaredField("theUnsafe");
    instance.setAccessible(true);
    unsafe = instance.get(null);
    offset =
        (long)
            method("objectFieldOffset", Field.class).invoke(unsafe, Cell.class.getField("value"));
  }

  @Optimistic
  @NeverIrrevocable
  @Test
  void readIsTracked() throws Exception {
    Method get = method("getLongVolatile", Object.class, long.class);
    Tracking.assertReadIsTracked(() -> get.invoke(unsafe, cell, offset), () -> cell.value++);
  }

  @NeverIrrevocable
  @Test
  void plainWriteIsUndone() throws Exception {
    Method put = method("putLong", Object.class, long.class, long.class);
    Object inside =
        seenBeforeRollback(
            () -> {
              put.invoke(unsafe, cell, offset, 5L);
              return cell.value;
            });
    assertThat(inside).isEqualTo(5L);
    assertThat(cell.value).isZero();
  }

  @Test
  void atomicWriteIsAnEffectOnlyOnASharedObject() throws Exception {
    Method add = method("getAndAddLong", Object.class, long.class, long.class);
    Method allocate = method("allocateInstance", Class.class);
    Counts own =
        Counts.during(
            () ->
                commit(() -> add.invoke(unsafe, allocate.invoke(unsafe, Cell.class), offset, 1L)));
    Counts shared = Counts.during(() -> rollBack(() -> add.invoke(unsafe, cell, offset, 1L)));
    assertThat(own.irrevocable()).isZero();
    assertThat(shared.irrevocable()).isOne();
    assertThat(cell.value).isZero();
  }

  private Method method(String name, Class<?>... parameters) throws NoSuchMethodException {
    return unsafe.getClass().getMethod(name, parameters);
  }
}
