package com.example;

import io.optimist.stm.Atomic;

public class Account {
  private long balance = 100;

  @Atomic
  void pay(Account payee, long amount) {
    payee.balance += amount;
    if (balance < amount) {
      throw new IllegalStateException("no funds");
    }
    balance -= amount;
  }

  @Atomic
  long balance() {
    return balance;
  }

  static long balanceAfterFailedPayment() {
    Account payee = new Account();
    try {
      new Account().pay(payee, 500);
    } catch (IllegalStateException e) {
      return payee.balance();
    }
    throw new AssertionError("the payment went through");
  }

  public static void main(String[] args) {
    System.out.println(balanceAfterFailedPayment());
  }
}
