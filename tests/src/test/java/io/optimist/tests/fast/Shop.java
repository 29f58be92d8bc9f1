package io.optimist.tests.fast;

import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.time.DayOfWeek;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/** Shared state of every kind that a light twin can write. */
final class Shop {
  static long visits;

  boolean open;
  byte shelf;
  char aisle = 'a';
  short floor;
  int stock;
  float weight;
  long cents;
  double rate;
  String name = "shop";
  BigDecimal price = BigDecimal.ONE;
  final boolean[] flags = new boolean[3];
  final byte[] bytes = new byte[40];
  final char[] letters = "abcdefghijklmnopqrstuvwxyz".toCharArray();
  final int[][] grid = new int[3][3];
  final double[] reals = {3, 1, 2};
  final Object[] things = new Object[20];
  final List<Integer> list = new ArrayList<>(IntStream.range(0, 30).boxed().toList());
  final Map<String, Integer> hash = new HashMap<>();
  final Map<Integer, Integer> recent = new LinkedHashMap<>(16, 0.75f, true);
  final TreeMap<Integer, Integer> tree = new TreeMap<>();
  final Map<DayOfWeek, Integer> days = new EnumMap<>(DayOfWeek.class);
  final Queue<Integer> heap = new PriorityQueue<>();
  final StringBuilder log = new StringBuilder();
  final ByteBuffer buffer = ByteBuffer.allocate(32);
  final Map<String, Integer> concurrent = new ConcurrentHashMap<>(Map.of("k", 1));

  @Override
  public String toString() {
    return Arrays.deepToString(
        new Object[] {
          open,
          shelf,
          aisle,
          floor,
          stock,
          weight,
          cents,
          rate,
          name,
          price,
          flags,
          bytes,
          letters,
          grid,
          reals,
          things,
          list,
          hash,
          recent,
          tree,
          days,
          heap,
          log,
          buffer,
          buffer.array()
        });
  }
}
