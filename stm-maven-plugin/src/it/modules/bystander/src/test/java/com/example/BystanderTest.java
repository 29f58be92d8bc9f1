package com.example;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.lang.management.ManagementFactory;
import java.util.List;
import org.junit.jupiter.api.Test;

class BystanderTest {
  @Test
  void hasOnlyWhatTheCommandLineGave() {
    assertEquals(List.of("-Dgiven=yes"), ManagementFactory.getRuntimeMXBean().getInputArguments());
  }
}
