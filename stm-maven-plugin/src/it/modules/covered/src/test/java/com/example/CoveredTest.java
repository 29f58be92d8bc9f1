package com.example;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.optimist.stm.Stm;
import org.junit.jupiter.api.Test;

class CoveredTest {
  @Test
  void hasTheAgentAndBothArgLines() {
    assertEquals("lock", Stm.policy());
    assertEquals("yes", System.getProperty("given"));
    assertEquals("yes", System.getProperty("own"));
    assertEquals(1, new Counter().add());
  }
}
