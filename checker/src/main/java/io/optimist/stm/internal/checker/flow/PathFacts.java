package io.optimist.stm.internal.checker.flow;

import io.optimist.stm.internal.checker.heap.HeapObject;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;

/**
 * What may have happened on the way from a method's start to one of its instructions.
 *
 * @param published the objects that were private, and have been stored where others can reach them
 * @param unlinked the objects that were taken out of shared state, each with the instruction
 * @param transactions how many have been run, where 2 stands for more too
 * @param locks how many monitors and locks the method holds
 */
record PathFacts(
    Set<HeapObject> published, Map<HeapObject, Integer> unlinked, int transactions, int locks) {
  static final PathFacts NONE = new PathFacts(Set.of(), Map.of(), 0, 0);
  private static final int UNLINKED_LIMIT = 256;

  PathFacts publish(Set<HeapObject> objects) {
    if (objects.isEmpty() || published.containsAll(objects)) {
      return this;
    }
    Set<HeapObject> all = new LinkedHashSet<>(published);
    all.addAll(objects);
    return new PathFacts(all, unlinked, transactions, locks);
  }

  /** Notes that the object now stands for a newer instance than the one that was published. */
  PathFacts renew(HeapObject object) {
    if (!published.contains(object)) {
      return this;
    }
    Set<HeapObject> rest = new LinkedHashSet<>(published);
    rest.remove(object);
    return new PathFacts(rest, unlinked, transactions, locks);
  }

  PathFacts unlink(Set<HeapObject> objects, int instruction) {
    if (objects.isEmpty() || unlinked.size() + objects.size() > UNLINKED_LIMIT) {
      return this;
    }
    Map<HeapObject, Integer> all = new LinkedHashMap<>(unlinked);
    objects.forEach(object -> all.put(object, instruction));
    return new PathFacts(published, all, transactions, locks);
  }

  PathFacts run(int more) {
    return more == 0
        ? this
        : new PathFacts(published, unlinked, Math.min(2, transactions + more), locks);
  }

  PathFacts lock(int change) {
    return new PathFacts(published, unlinked, transactions, Math.max(0, locks + change));
  }

  PathFacts merge(PathFacts other) {
    if (equals(other) || equals(NONE)) {
      return other;
    }
    Map<HeapObject, Integer> all = new LinkedHashMap<>(unlinked);
    other.unlinked.forEach((object, instruction) -> all.merge(object, instruction, Math::max));
    return new PathFacts(
        publish(other.published).published,
        all,
        Math.max(transactions, other.transactions),
        Math.max(locks, other.locks));
  }
}
