package com.example;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import io.optimist.stm.Stm;
import java.lang.management.ManagementFactory;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class AttachedAccountTest {
  @BeforeAll
  static void attach() {
    Stm.attachAgent();
  }

  @Test
  void failedPaymentIsUndoneWithNoFlag() {
    String flags = ManagementFactory.getRuntimeMXBean().getInputArguments().toString();
    assertFalse(flags.contains("-javaagent"), flags);
    assertEquals(100, Account.balanceAfterFailedPayment());
  }
}
