package io.optimist.tests.differential;

import java.util.Arrays;

/** A mutable object of the user's, which the JDK knows only by its interfaces. */
final class Word implements CharSequence {
  private final char[] letters;

  Word(String text) {
    letters = text.toCharArray();
  }

  @Override
  public int length() {
    return letters.length;
  }

  @Override
  public char charAt(int index) {
    return letters[index];
  }

  @Override
  public CharSequence subSequence(int from, int to) {
    return toString().substring(from, to);
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Word word && Arrays.equals(letters, word.letters);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(letters);
  }

  @Override
  public String toString() {
    return new String(letters);
  }
}
