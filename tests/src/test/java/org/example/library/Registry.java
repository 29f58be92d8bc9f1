package org.example.library;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;

/** A thread-safe class of another namespace than the tests', with plain state beside an atomic. */
public class Registry {
  private final List<String> names = new ArrayList<>();
  private final AtomicInteger published = new AtomicInteger();
  private int before;
  private int after;
  private Entry newest;

  private static final class Entry {
    int uses;
  }

  /** Writes plain memory on both sides of an irrevocable step. */
  public void publish(String name) {
    before++;
    names.add(name);
    newest = new Entry();
    published.set(names.size());
    after++;
  }

  public void publishAround(String name, Runnable callback) {
    publish(name);
    List.of(callback).forEach(Runnable::run);
    after++;
  }

  public void publishAndInvoke(String name, Method callback, Object receiver)
      throws ReflectiveOperationException {
    publish(name);
    callback.invoke(receiver);
  }

  public void publishAndFail(String name) {
    publish(name);
    throw new IllegalArgumentException(name);
  }

  /** Only writes plain memory. */
  public void stage(String name) {
    names.add(name);
  }

  public void stageAround(String name, Runnable callback) {
    stage(name);
    callback.run();
  }

  /** Has no write of its own, and builds on earlier calls. */
  public void flush() {
    published.set(names.size());
  }

  public void use() {
    newest.uses++;
    after++;
  }

  /** Returns another way to the same plain state. */
  public Consumer<String> stager() {
    return names::add;
  }

  /** Has another receiver than this object. */
  public Runnable user() {
    return () -> {
      newest.uses++;
      after++;
    };
  }

  public static void append(List<String> list, String entry) {
    list.add(entry);
  }

  public synchronized void appendSafely(List<String> list, String entry) {
    list.add(entry);
  }

  public void publishKeys(Map<String, ?> map) {
    publish(map.keySet() + " of " + map);
  }

  public void publishTo(Object target, String field) throws ReflectiveOperationException {
    flush();
    target.getClass().getField(field).setLong(target, 1);
  }

  @Override
  public String toString() {
    return "%s %d %d/%d%s"
        .formatted(
            names,
            published.get(),
            before,
            after,
            newest == null || newest.uses == 0 ? "" : " used");
  }
}
