package io.optimist.stm.internal.benchmarks.workloads;

import static org.assertj.core.api.Assertions.assertThat;

import io.optimist.stm.internal.benchmarks.services.LruCache;
import io.optimist.stm.internal.benchmarks.services.Service;
import io.optimist.stm.internal.benchmarks.services.ServiceWorkload;
import io.optimist.stm.internal.benchmarks.suite.Exercise;
import io.optimist.stm.internal.lab.workload.Workload;
import java.lang.reflect.Proxy;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Each workload's check notices a single fault. */
@Timeout(120)
class ChecksTest {
  @Test
  void theBankNoticesOneWrongAudit() throws Exception {
    Bank bank = faulty(Bank.class, new Bank.Plain(8), "audit", () -> 1L);
    assertThat(problemOf(new BankWorkload(bank, 8, 50))).isEqualTo("wrong audits: 1 instead of 0");
  }

  @Test
  void theBankNoticesMoneyFromNowhere() throws Exception {
    assertThat(problemOf(new BankWorkload(new Bank.Plain(9), 8, 100)))
        .isEqualTo("money in the bank: 9000 instead of 8000");
  }

  @Test
  void theCounterNoticesALostIncrement() throws Exception {
    Counter counter = faulty(Counter.class, new Counter.Plain(), "add", () -> true);
    assertThat(problemOf(new CounterWorkload(counter)))
        .isEqualTo("the count: 1499 instead of 1500");
  }

  @Test
  void theBufferNoticesALostItem() throws Exception {
    Buffer buffer = faulty(Buffer.class, new Buffer.Monitor(4), "put", () -> null);
    assertThat(problemOf(new BufferWorkload(buffer, 1))).startsWith("the sum of the items taken");
  }

  @Test
  void theAgencyNoticesALostBooking() throws Exception {
    Agency agency = faulty(Agency.class, new PlainAgency(50), "book", () -> 1);
    assertThat(problemOf(new AgencyWorkload(agency, 50, 50))).startsWith("seats booked");
  }

  @Test
  void theAgencyNoticesASeatSoldTwice() throws Exception {
    Agency agency = faulty(Agency.class, new PlainAgency(50), "freeSeats", () -> 5L);
    assertThat(problemOf(new AgencyWorkload(agency, 50, 50)))
        .startsWith("offer 0 has 5 seats free");
  }

  @Test
  void aServiceNoticesALostUpdate() throws Exception {
    Service cache = faulty(Service.class, new LruCache(10), "update", () -> 1L);
    assertThat(problemOf(new ServiceWorkload(cache, 10, 100)))
        .isEqualTo("the total: 1499 instead of 1500");
  }

  private static String problemOf(Workload workload) throws Exception {
    return Exercise.run(workload, 1).orElse("none");
  }

  /** Returns a view of the target in which the first call of one method is replaced. */
  private static <T> T faulty(Class<T> type, T target, String name, Callable<?> replacement) {
    var pending = new AtomicBoolean(true);
    return type.cast(
        Proxy.newProxyInstance(
            type.getClassLoader(),
            new Class<?>[] {type},
            (proxy, method, arguments) ->
                method.getName().equals(name) && pending.getAndSet(false)
                    ? replacement.call()
                    : method.invoke(target, arguments)));
  }
}
