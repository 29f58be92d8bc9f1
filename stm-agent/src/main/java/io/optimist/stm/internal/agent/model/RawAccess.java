package io.optimist.stm.internal.agent.model;

import io.optimist.stm.internal.agent.catalogue.Catalogue;
import io.optimist.stm.internal.agent.classes.ClassInfo;
import io.optimist.stm.internal.agent.classes.FieldInfo;
import io.optimist.stm.internal.agent.classes.Owner;
import io.optimist.stm.internal.barrier.Elements;
import io.optimist.stm.internal.barrier.Fields;
import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.internal.runtime.attempt.Transaction;
import io.optimist.stm.internal.runtime.word.Shape;
import io.optimist.stm.internal.runtime.word.Words;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The barriers for one site that reaches memory by a holder and an offset, as {@code Unsafe} and
 * variable handles do. The access itself is always the JDK's, so it keeps its ordering and its
 * atomicity. Memory that is no field or element of a heap object cannot be tracked, and any access
 * to it is an effect.
 */
public final class RawAccess {
  private static final FieldsOfClass INSTANCE_FIELDS = new FieldsOfClass(false);
  private static final FieldsOfClass STATIC_FIELDS = new FieldsOfClass(true);

  private final String description;
  private final boolean ordered;
  private final boolean byApplication;

  /** A site is {@code ordered} if its write is atomic, or has any ordering at all. */
  public RawAccess(String description, boolean ordered, boolean byApplication) {
    this.description = description;
    this.ordered = ordered;
    this.byApplication = byApplication;
  }

  /**
   * Called before a read and again after it. The first call logs the words, so the second aborts
   * the attempt if another has written in between.
   */
  public void read(@Nullable Object holder, long offset, long bytes, Transaction transaction) {
    if (holder != null && holder.getClass().isArray()) {
      readElements(holder, offset, bytes, transaction);
      return;
    }
    Place place = find(holder, offset, bytes);
    if (place == null) {
      untrackable(transaction);
    } else if (place.mutable && Shape.kind(place.shape) == Memory.REFERENCE) {
      Fields.readReference(holder, offset, place.shape, Object.class, transaction);
    } else if (place.mutable) {
      Fields.readBits(holder, offset, place.shape, transaction);
    }
    if (place != null && holder != null && Shape.kind(place.shape) == Memory.REFERENCE) {
      transaction.search.reachedByReflection(Memory.getReference(holder, offset));
    }
  }

  /** Called before a write, or an update that may write. */
  public void write(@Nullable Object holder, long offset, long bytes, Transaction transaction) {
    if (holder != null && holder.getClass().isArray()) {
      writeElements(holder, offset, bytes, transaction);
      return;
    }
    Place place = find(holder, offset, bytes);
    if (holder == null || place == null) {
      untrackable(transaction);
    } else if (!place.tracked) {
      if (!transaction.fresh.isUnexposed(holder, place.shape)) {
        untrackable(transaction);
      }
    } else if (announce(holder, place.shape, ordered || place.publishes, transaction)
        || place.ofApplication) {
      transaction.prepareWrite(holder, offset, place.shape);
    }
  }

  /** Called before an access to memory that is not known. */
  public void untrackable(Transaction transaction) {
    transaction.beforeEffect(description);
  }

  private void readElements(Object array, long offset, long bytes, Transaction transaction) {
    int kind = Copies.kindOfElements(array);
    if (!isWithin(array, kind, offset, bytes)) {
      untrackable(transaction);
      return;
    }
    long stripe = 1L << Words.STRIPE_SHIFT;
    for (long at = offset; at < offset + bytes; at = (at & -stripe) + stripe) {
      if (kind == Memory.REFERENCE) {
        Elements.readReference(array, Memory.elementIndex(kind, at), transaction);
      } else {
        Elements.readBits(array, Memory.elementIndex(kind, at), kind, transaction);
      }
    }
  }

  private void writeElements(Object array, long offset, long bytes, Transaction transaction) {
    int kind = Copies.kindOfElements(array);
    int shape = kind | Shape.ELEMENT;
    if (!isWithin(array, kind, offset, bytes)) {
      untrackable(transaction);
    } else if (bytes > 0
        && announce(array, shape, ordered, transaction)
        && !transaction.fresh.isFreeToWrite(array, shape)) {
      int last = Memory.elementIndex(kind, offset + bytes - 1);
      for (int index = Memory.elementIndex(kind, offset); index <= last; index++) {
        transaction.prepareWrite(array, Memory.elementOffset(kind, index), shape);
      }
    }
  }

  /**
   * Makes an effect of a write that another thread may act on at once, and returns whether to save
   * the old value. A library's write to shared memory stays, so it needs no saving. One to a new
   * object is saved all the same, so that the revocable writes before it stay with it.
   */
  private boolean announce(Object holder, int shape, boolean publishes, Transaction transaction) {
    if (!publishes || transaction.fresh.isUnexposed(holder, shape)) {
      return true;
    }
    transaction.beforeEffect(description);
    return byApplication || transaction.fresh.isFresh(holder, shape);
  }

  private static boolean isWithin(Object array, int kind, long offset, long bytes) {
    return bytes >= 0
        && offset >= Memory.elementOffset(kind, 0)
        && offset <= Memory.elementOffset(kind, Elements.length(array)) - bytes;
  }

  private static @Nullable Place find(@Nullable Object holder, long offset, long bytes) {
    if (holder == null) {
      return null;
    }
    Place[] places =
        holder instanceof Class<?> type
            ? STATIC_FIELDS.get(type)
            : INSTANCE_FIELDS.get(holder.getClass());
    for (Place place : places) {
      if (place.offset == offset) {
        return bytes <= 1 << Memory.sizeShift(Shape.kind(place.shape)) ? place : null;
      }
    }
    return null;
  }

  /** What the barriers need to know of a field. */
  private static final class Place {
    final long offset;
    final int shape;
    final boolean tracked;
    final boolean mutable;
    final boolean publishes;
    final boolean ofApplication;

    Place(FieldInfo field) {
      offset = field.offset();
      shape = field.shape();
      tracked = Catalogue.isTracked(field);
      mutable = tracked && !field.isFinal();
      publishes = Catalogue.publishes(field) || field.isFinal(); // No read of it is checked.
      ofApplication = Owner.of(field.declaring().type()) == Owner.APPLICATION;
    }
  }

  private static final class FieldsOfClass extends ClassValue<Place[]> {
    private final boolean statics;

    FieldsOfClass(boolean statics) {
      this.statics = statics;
    }

    @Override
    protected Place[] computeValue(Class<?> start) {
      List<Place> places = new ArrayList<>();
      for (Class<?> type = start; type != null; type = statics ? null : type.getSuperclass()) {
        for (FieldInfo field : ClassInfo.of(type).fields()) {
          if (field.isStatic() == statics) {
            places.add(new Place(field));
          }
        }
      }
      return places.toArray(new Place[0]);
    }
  }
}
