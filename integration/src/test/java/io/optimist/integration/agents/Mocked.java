package io.optimist.integration.agents;

import static org.mockito.Mockito.doReturn;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.mockStatic;
import static org.mockito.Mockito.mockingDetails;
import static org.mockito.Mockito.spy;
import static org.mockito.Mockito.when;

import io.optimist.stm.Atomic;
import io.optimist.stm.Stm;
import io.optimist.tests.harness.Counts;
import io.optimist.tests.harness.Intruder;
import io.optimist.tests.harness.Transactions;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntSupplier;
import org.mockito.MockedStatic;

/**
 * Calls mocks from transactions, through sites that were linked before Mockito was loaded. Given an
 * argument, it starts Mockito and only then the agent.
 */
final class Mocked {
  static final class Prices {
    int lookUps;

    static int tax() {
      return 1;
    }

    int price() {
      lookUps++;
      return 10;
    }

    @Atomic
    int doubled() {
      return 2 * price();
    }
  }

  private int total;

  @SuppressWarnings("DirectInvocationOnMock")
  public static void main(String[] args) throws Exception {
    if (args.length > 0) {
      calls(mock(Runnable.class));
      Stm.attachAgent();
    }
    var till = new Mocked();
    var real = new Prices();
    System.out.println("before mocking: " + till.charge(real) + " " + till.size(new ArrayList<>()));

    Prices prices = mock(Prices.class);
    when(prices.price()).thenReturn(70);
    when(prices.doubled()).thenReturn(500);
    System.out.println("final class: " + till.charge(prices));
    System.out.println("atomic method: " + prices.doubled() + " " + Stm.atomic(prices::doubled));

    Prices spied = spy(new Prices());
    doReturn(4).when(spied).price();
    System.out.println("spy: " + spied.doubled() + " " + Stm.atomic(spied::doubled));

    List<?> list = mock(ArrayList.class);
    when(list.size()).thenReturn(8);
    System.out.println("class of the JDK: " + till.size(list));
    doReturn(List.of(1, 2, 3).iterator()).when(list).iterator();
    System.out.println("loop over it: " + till.count(list));

    try (MockedStatic<Prices> statics = mockStatic(Prices.class)) {
      statics.when(Prices::tax).thenReturn(5);
      System.out.println("static method: " + till.charge(real));
    }

    callsAreRecordedOnce(mock(IntSupplier.class), mock(Prices.class), mock(Instant.class));

    List<Integer> realList = new ArrayList<>();
    Counts counts =
        Counts.during(() -> Transactions.rollBack(() -> realList.add(till.charge(real))));
    System.out.println(
        "real objects: " + real.lookUps + " " + realList + ", irrevocable " + counts.irrevocable());
  }

  /** Each transaction loses a conflict on its way to the mock, and ends with an exception. */
  private static void callsAreRecordedOnce(IntSupplier face, Prices prices, Instant value)
      throws Exception {
    var till = new Mocked();
    for (IntSupplier call : List.<IntSupplier>of(face, prices::price, value::getNano)) {
      var intruder = new Intruder().arm(() -> Stm.atomic(() -> till.total++));
      Transactions.rollBack(
          () -> {
            int seen = till.total;
            intruder.strike();
            till.total = seen + 100 + call.getAsInt();
          });
    }
    System.out.println(
        "calls recorded: "
            + calls(face)
            + " "
            + calls(prices)
            + " "
            + calls(value)
            + ", total "
            + till.total);
  }

  private static int calls(Object mock) {
    return mockingDetails(mock).getInvocations().size();
  }

  @Atomic
  private int charge(Prices prices) {
    total = prices.price() + Prices.tax();
    return total;
  }

  @Atomic
  private int count(List<?> list) {
    int count = 0;
    for (Object element : list) {
      count += element == null ? 0 : 1;
    }
    return count;
  }

  @Atomic
  private int size(List<?> list) {
    return list.size();
  }
}
