package io.optimist.stm.internal.agent.model;

import io.optimist.stm.internal.agent.classes.FieldInfo;
import io.optimist.stm.internal.agent.classes.Members;
import io.optimist.stm.internal.barrier.Fields;
import io.optimist.stm.internal.barrier.Ranges;
import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.internal.jit.ForceInline;
import io.optimist.stm.internal.jit.Hidden;
import io.optimist.stm.internal.runtime.attempt.Transaction;
import io.optimist.stm.internal.runtime.validation.ReadValidator;
import io.optimist.stm.internal.runtime.word.Shape;
import io.optimist.stm.internal.runtime.word.Words;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Stands in for the iterator of an {@code ArrayList}, in a loop that only steps it. Nothing else
 * can see the object, so it needs no barrier and no record, and the JIT can remove it.
 *
 * <p>The list's fields are logged once. What an attempt has logged keeps its value as long as the
 * attempt lives, unless it writes there itself. So a step that loads the same value again may use
 * it unchecked, and only another value goes through the barrier.
 */
public final class ListCursor {
  /** An observer, or a policy that does more than log, is to hear of each read. */
  public static final boolean IS_ALLOWED = Ranges.ARE_ALLOWED && ReadValidator.PLAIN_READS;

  private static final long CHANGES = field("modCount", "I").offset();
  private static final int CHANGES_SHAPE = field("modCount", "I").shape();
  private static final long SIZE = field("size", "I").offset();
  private static final int SIZE_SHAPE = field("size", "I").shape();
  private static final long ARRAY = field("elementData", "[Ljava/lang/Object;").offset();
  private static final int ARRAY_SHAPE = field("elementData", "[Ljava/lang/Object;").shape();

  private static final long NO_WORD = -1;

  private final Object list;
  private final int changes;
  private int size;
  private int next;

  /** Null until the first element is read. */
  private @Nullable Object array;

  private boolean arrayIsFresh;

  /** The word of the element that was read last, which is logged. */
  private long word;

  @ForceInline
  private ListCursor(Object list, int changes, int size) {
    this.list = list;
    this.changes = changes;
    this.size = size;
  }

  @ForceInline
  public static Object iterator(Object list, Transaction transaction) {
    return new ListCursor(
        list,
        (int) Fields.readBits(list, CHANGES, CHANGES_SHAPE, transaction),
        (int) Fields.readBits(list, SIZE, SIZE_SHAPE, transaction));
  }

  @ForceInline
  public static boolean hasNext(Object cursor, Transaction transaction) {
    ListCursor self = (ListCursor) cursor;
    return self.next != self.size(transaction);
  }

  @ForceInline
  @Hidden
  public static @Nullable Object next(Object cursor, Transaction transaction) {
    ListCursor self = (ListCursor) cursor;
    Object list = self.list;
    if ((int) Memory.getBits(list, CHANGES, Memory.INT) != self.changes
        && (int) transaction.validator.readBits(list, CHANGES, CHANGES_SHAPE) != self.changes) {
      throw failure(true);
    }
    int index = self.next;
    if (index >= self.size(transaction)) {
      throw failure(false);
    }
    if (Memory.getReference(list, ARRAY) != self.array) {
      self.array = transaction.validator.readReference(list, ARRAY, ARRAY_SHAPE);
      self.arrayIsFresh = isFresh(self.array, transaction);
      self.word = NO_WORD;
    }
    @Nullable Object[] elements = (Object[]) Objects.requireNonNull(self.array);
    if (index >= elements.length) {
      throw failure(true);
    }
    self.next = index + 1;
    Object element = elements[index];
    if (self.arrayIsFresh) {
      return element;
    }
    long offset = Memory.referenceOffset(index);
    long word = Words.offset(elements, offset, Shape.REFERENCE_ELEMENT);
    ReadValidator validator = transaction.validator;
    boolean accepted =
        validator.isCurrent(Words.TABLE, word)
            && ((word == self.word && !validator.logsRepeats())
                || transaction.logs.reads.tryAddSlot(word));
    self.word = word;
    return accepted ? element : validator.readReference(elements, offset, Shape.REFERENCE_ELEMENT);
  }

  @ForceInline
  private int size(Transaction transaction) {
    if ((int) Memory.getBits(list, SIZE, Memory.INT) != size) {
      size = (int) transaction.validator.readBits(list, SIZE, SIZE_SHAPE);
    }
    return size;
  }

  private static boolean isFresh(@Nullable Object array, Transaction transaction) {
    return array != null && transaction.fresh.isFresh(array, Shape.ELEMENT);
  }

  /** Has a real iterator fail in the same way, so that the exception's trace starts there. */
  @Hidden
  private static Error failure(boolean modified) {
    List<Object> empty = new ArrayList<>();
    Iterator<Object> real = empty.iterator();
    if (modified) {
      empty.clear();
    }
    return new AssertionError(real.next());
  }

  private static FieldInfo field(String name, String descriptor) {
    return Objects.requireNonNull(Members.resolveField(ArrayList.class, name, descriptor));
  }
}
