package com.example;

import io.optimist.stm.Atomic;

public class Counter {
  private int count;

  @Atomic
  public int add() {
    return ++count;
  }
}
