package org.example.library

import groovy.transform.CompileStatic
import java.util.concurrent.atomic.AtomicInteger

/** A library that is itself dynamic. */
class Basket {
  private final List names = []
  private final AtomicInteger published = new AtomicInteger()
  private int after

  def stage(name) { names << name }

  def publish(name) {
    names << name
    published.set(names.size())
    after++
  }

  String toString() { "$names $published $after" }
}

/** One whose calls are all direct, as in Java. */
@CompileStatic
class Registry {
  private final List<String> names = []
  private final AtomicInteger published = new AtomicInteger()

  void stage(String name) { names.add(name) }

  void publish(String name) {
    stage(name)
    published.incrementAndGet()
    stage('after')
  }

  String toString() { "$names $published" }
}
