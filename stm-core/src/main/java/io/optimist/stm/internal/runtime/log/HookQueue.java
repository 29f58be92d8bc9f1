package io.optimist.stm.internal.runtime.log;

import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The ordered actions of one key. A transaction queues its actions as it commits, and marks each as
 * ready when it comes to it afterwards. Whichever thread finds the first one ready runs it, and
 * those that are ready behind it. So no thread waits for another, whatever locks it holds and
 * whatever transactions an action starts.
 */
final class HookQueue {
  /** Those that have an action that is not done. Looking one up runs the key's own code. */
  private static final ConcurrentHashMap<Object, HookQueue> BY_KEY = new ConcurrentHashMap<>();

  /** Guards all queues, so that the actions of one transaction join theirs at one instant. */
  static final Object LOCK = new Object();

  private final Key key;
  private int places;
  private boolean retired;
  private boolean running;
  private @Nullable Place first;
  private @Nullable Place last;

  private HookQueue(Key key) {
    this.key = key;
  }

  /** Returns a place for an action, which is not in the queue yet. It has to be finished. */
  static Place reserve(Object userKey) {
    Key key = new Key(userKey);
    while (true) {
      // A new one each time: others may use and retire it before this thread has its place there.
      HookQueue added = new HookQueue(key);
      HookQueue queue = Objects.requireNonNullElse(BY_KEY.putIfAbsent(key, added), added);
      Place place = new Place(queue);
      synchronized (LOCK) {
        if (!queue.retired) {
          queue.places++;
          return place;
        }
      }
      BY_KEY.remove(queue.key, queue);
    }
  }

  private void runReady() {
    for (Place place = next(false); place != null; place = next(true)) {
      if (place.action != null) {
        Hooks.runAndReport(place.action);
      }
    }
  }

  private void removeIfRetired() {
    if (isRetired()) {
      BY_KEY.remove(key, this);
    }
  }

  private boolean isRetired() {
    synchronized (LOCK) {
      return retired;
    }
  }

  /** Takes the first place off the queue, if it is ready and no other thread is running one. */
  private @Nullable Place next(boolean hasRunOne) {
    synchronized (LOCK) {
      if (hasRunOne) {
        running = false;
        retired = --places == 0;
      }
      Place place = first;
      if (running || place == null || !place.ready) {
        return null;
      }
      first = place.next;
      last = first == null ? null : last;
      running = true;
      return place;
    }
  }

  /** One action's place in a queue. */
  static final class Place {
    private final HookQueue queue;
    private boolean queued;
    private boolean ready;
    private @Nullable Runnable action;
    private @Nullable Place next;

    private Place(HookQueue queue) {
      this.queue = queue;
    }

    /** The caller holds {@link #LOCK}. */
    void join() {
      if (queued) {
        return;
      }
      queued = true;
      if (queue.last == null) {
        queue.first = this;
      } else {
        queue.last.next = this;
      }
      queue.last = this;
    }

    /** Has the action run in its turn, or gives the place up if there is none. */
    void finish(@Nullable Runnable due) {
      boolean inQueue;
      synchronized (LOCK) {
        inQueue = queued || due != null;
        if (inQueue) {
          join();
          action = due;
          ready = true;
        } else {
          queue.retired = --queue.places == 0;
        }
      }
      if (inQueue) {
        queue.runReady();
      }
      queue.removeIfRetired();
    }
  }

  /** Keeps the hash that the key had, so that its queue can be removed whatever becomes of it. */
  private static final class Key {
    private final Object value;
    private final int hash;

    Key(Object value) {
      this.value = value;
      hash = value.hashCode();
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Key key && hash == key.hash && value.equals(key.value);
    }

    @Override
    public int hashCode() {
      return hash;
    }
  }
}
