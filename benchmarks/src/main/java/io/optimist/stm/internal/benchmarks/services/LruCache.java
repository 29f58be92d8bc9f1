package io.optimist.stm.internal.benchmarks.services;

import io.optimist.stm.Atomic;
import java.util.LinkedHashMap;
import java.util.Map;

/** A cache with room for four keys in five. Its total is the number of look-ups. */
public final class LruCache implements Service {
  private final Map<Integer, Page> pages = new LinkedHashMap<>(16, 0.75f, /* accessOrder= */ true);
  private final int capacity;
  private long hitsOfEvicted;

  /** Starts empty. */
  public LruCache(int keys) {
    capacity = Math.max(1, keys * 4 / 5);
  }

  @Atomic
  @Override
  public long query(int key) {
    return pages.containsKey(key) ? 1 : 0;
  }

  @Atomic
  @Override
  public long update(int key) {
    Page page = pages.get(key);
    if (page == null) {
      if (pages.size() == capacity) {
        var eldest = pages.values().iterator();
        hitsOfEvicted += eldest.next().hits;
        eldest.remove();
      }
      page = new Page();
      pages.put(key, page);
    }
    page.hits++;
    return 1;
  }

  @Atomic
  @Override
  public long total() {
    return hitsOfEvicted + pages.values().stream().mapToLong(page -> page.hits).sum();
  }

  private static final class Page {
    long hits;
  }
}
