package com.example;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.optimist.stm.Stm;
import org.junit.jupiter.api.Test;

class GivenTest {
  @Test
  void hasTheAgentAndWhatTheCommandLineGave() {
    assertEquals("lock", Stm.policy());
    assertEquals("yes", System.getProperty("given"));
  }
}
