package io.optimist.tests.differential;

/** Makes a receiver or an argument. The same draws give an equal one. */
@FunctionalInterface
interface Maker {
  Object make(Draw draw);
}
