package io.optimist.stm.internal.agent.model;

import io.optimist.stm.internal.agent.classes.Members;
import io.optimist.stm.internal.jdk.Memory;
import java.util.ArrayList;
import java.util.Hashtable;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Look-ups in a shared {@code Hashtable}. The bucket is copied under the monitor, and the twins of
 * {@code hashCode} and {@code equals} run outside it.
 */
public final class Hashtables {
  private static final Class<?> ENTRY = Members.load(Hashtable.class, "java/util/Hashtable$Entry");
  private static final long TABLE = Memory.fieldOffset(Hashtable.class, "table");
  private static final long HASH = Memory.fieldOffset(ENTRY, "hash");
  private static final long NEXT = Memory.fieldOffset(ENTRY, "next");

  private Hashtables() {}

  public static @Nullable Object get(Map<?, ?> table, Object key) {
    return find(table, key);
  }

  public static @Nullable Object getOrDefault(
      Map<?, ?> table, Object key, @Nullable Object fallback) {
    Object value = table.get(key);
    return value == null ? fallback : value;
  }

  public static boolean containsKey(Map<?, ?> table, Object key) {
    return find(table, key) != null;
  }

  /** {@code Entry.setValue} takes no monitor, so the copied value needs a tracked read too. */
  @SuppressWarnings("ReferenceEquality")
  private static @Nullable Object find(Map<?, ?> table, Object key) {
    Object[] found = entriesWithHash(table, key.hashCode());
    for (int at = 0; at < found.length; at += 2) {
      var entry = (Map.Entry<?, ?>) found[at];
      if (entry.getKey().equals(key)) {
        Object value = entry.getValue();
        return value == found[at + 1] ? value : find(table, key);
      }
    }
    return null;
  }

  /** Returns each entry followed by its value. It runs as it is. */
  private static Object[] entriesWithHash(Map<?, ?> table, int hash) {
    List<Object> found = new ArrayList<>();
    synchronized (table) {
      var buckets = (Object[]) Objects.requireNonNull(Memory.getReference(table, TABLE));
      Object entry = buckets[(hash & Integer.MAX_VALUE) % buckets.length];
      for (; entry != null; entry = Memory.getReference(entry, NEXT)) {
        if ((int) Memory.getBits(entry, HASH, Memory.INT) == hash) {
          found.add(entry);
          found.add(((Map.Entry<?, ?>) entry).getValue());
        }
      }
    }
    return found.toArray();
  }
}
