package io.optimist.tests.differential;

import java.lang.reflect.Array;

/** Reaches the native methods that copy or make arrays. */
public final class Copier {
  public void references(Object[] source, int from, Object[] target, int to, int length) {
    System.arraycopy(source, from, target, to, length);
  }

  public void longs(long[] source, int from, long[] target, int to, int length) {
    System.arraycopy(source, from, target, to, length);
  }

  public void overlapping(byte[] array, int from, int to, int length) {
    System.arraycopy(array, from, array, to, length);
  }

  public void mismatched(Object source, int[] target, int length) {
    System.arraycopy(source, 0, target, 0, length);
  }

  public Object grid(Class<?> component, int rows, int columns) {
    return Array.newInstance(component, rows, columns);
  }

  public Object[] clones(boolean[] flags, double[] reals, Object[] references) {
    return new Object[] {flags.clone(), reals.clone(), references.clone()};
  }
}
