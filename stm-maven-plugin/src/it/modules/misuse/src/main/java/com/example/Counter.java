package com.example;

import io.optimist.stm.Atomic;

public class Counter {
  private int count;

  @Atomic
  public void add() {
    count++;
  }

  public int count() {
    return count;
  }

  public int byPattern() {
    return count;
  }

  public int suppressed() {
    return count;
  }
}
