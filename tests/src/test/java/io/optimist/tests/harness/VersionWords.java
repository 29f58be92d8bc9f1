package io.optimist.tests.harness;

import io.optimist.stm.internal.runtime.word.Words;
import java.lang.reflect.Field;

/** The version word that the agent gave a {@link Cell}. For use outside transactions. */
public final class VersionWords {
  private VersionWords() {}

  public static long of(Cell cell) throws ReflectiveOperationException {
    return field().getLong(cell);
  }

  public static void set(Cell cell, long word) throws ReflectiveOperationException {
    field().setLong(cell, word);
  }

  private static Field field() throws NoSuchFieldException {
    Field field = Cell.class.getDeclaredField(Words.FIELD);
    field.setAccessible(true);
    return field;
  }
}
