package com.example;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;

class AccountTest {
  @Test
  void failedPaymentIsUndone() {
    assertEquals(100, Account.balanceAfterFailedPayment());
  }

  @Test
  void ownArgLineIsKept() {
    assertEquals("north", System.getProperty("bank.branch"));
  }
}
