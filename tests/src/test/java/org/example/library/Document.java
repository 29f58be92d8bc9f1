package org.example.library;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntSupplier;

/** Caches what it computes, in fields that no lock guards. */
public final class Document {
  private final List<String> lines = new ArrayList<>(List.of("ab", "c"));
  public int cachedLength = -1;
  public List<String> cachedCopy;
  public int claimed;
  public int measured;
  public IntSupplier meter;

  public int length() {
    int length = cachedLength;
    if (length != -1) {
      return length;
    }
    cachedLength = lines.stream().mapToInt(String::length).sum();
    return cachedLength;
  }

  public int measure() {
    if (measured == 0) {
      measured = meter.getAsInt();
    }
    return measured;
  }

  @SuppressWarnings("AssignmentExpression") // Libraries write it so.
  public List<String> copy() {
    return cachedCopy == null ? cachedCopy = new ArrayList<>(lines) : cachedCopy;
  }

  /** Looks like a cache's getter, and is a test-and-set. */
  public int claim() {
    int earlier = claimed;
    if (earlier == 0) {
      claimed = 1;
    }
    return earlier;
  }

  public void add(String line) {
    lines.add(line);
    if (cachedLength != -1) {
      cachedLength = -1;
    }
  }
}
