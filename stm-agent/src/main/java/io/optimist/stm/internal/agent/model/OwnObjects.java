package io.optimist.stm.internal.agent.model;

import io.optimist.stm.internal.agent.catalogue.Catalogue;
import io.optimist.stm.internal.agent.classes.ClassInfo;
import io.optimist.stm.internal.agent.classes.FieldInfo;
import io.optimist.stm.internal.agent.classes.Members;
import io.optimist.stm.internal.barrier.Instances;
import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.internal.jit.ForceInline;
import io.optimist.stm.internal.runtime.attempt.Transaction;
import io.optimist.stm.internal.runtime.word.Shape;
import java.io.Closeable;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.nio.Buffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/**
 * Decides the catalogue's if-new treatments. An object that the transaction made stays its own in
 * an inner atomic method, but there its changes need an undo.
 */
public final class OwnObjects {
  private static final ClassValue<JdkFields> FIELDS =
      new ClassValue<>() {
        @Override
        protected JdkFields computeValue(Class<?> type) {
          return new JdkFields(type);
        }
      };

  private OwnObjects() {}

  /**
   * Returns whether untracked code may write the fields of {@code object}, having saved them if an
   * undo could need them. An atomic may have been handed to another thread by any effect since it
   * was made, and an undo would then erase that thread's updates.
   */
  public static boolean prepareToChange(Object object, Transaction transaction) {
    if (transaction.fresh.isFreeToWrite(object, Shape.HASHED)) {
      return true;
    }
    if (!(FIELDS.get(object.getClass()).isForThreads
        ? transaction.fresh.isUnexposed(object, Shape.HASHED)
        : transaction.fresh.isFresh(object, Shape.HASHED))) {
      return false;
    }
    prepareJdkFields(object, transaction);
    return true;
  }

  /** Makes it safe for untracked code to read and write the fields that it has from the JDK. */
  private static void prepareJdkFields(Object object, Transaction transaction) {
    for (Place place : FIELDS.get(object.getClass()).mutable) {
      transaction.prepareWrite(object, place.offset, place.shape);
    }
  }

  /**
   * Returns whether a method may be tracked on {@code object}. Undoing a buffer in front of real
   * input or output would lose data or repeat it. What a user's class inherits has to be tracked,
   * since it calls the user's overrides.
   */
  public static boolean mayTrack(Object object, Transaction transaction) {
    if (transaction.fresh.isFreeToWrite(object, Shape.HASHED)) {
      return true;
    }
    Class<?> type = object.getClass();
    return FIELDS.get(type).buffers
        ? includes(object, transaction) && wrapsOnlyMemory(object, transaction)
        : !ClassInfo.of(type).isPlatform() || includes(object, transaction);
  }

  /**
   * Returns whether no other thread can have reached {@code object}. One that has no state of its
   * own counts too, since its parts answer for themselves.
   */
  public static boolean isPrivate(Object object, Transaction transaction) {
    return ClassInfo.of(object.getClass()).layout() == 0
        || transaction.fresh.isUnexposed(object, shapeOf(object));
  }

  /**
   * Returns whether {@code object} may hold writes that an undo would take back, which untracked
   * code must neither see nor build on. Any other is written only after an effect, by an attempt
   * that is alone. An iterator is judged by its collection, and if untracked code may step it, its
   * own fields are saved.
   */
  public static boolean mayHoldRevocableWrites(Object object, Transaction transaction) {
    Object whole = wholeOf(object);
    if (includes(whole, transaction) || FIELDS.get(whole.getClass()).isOpenToSubclass) {
      return true;
    }
    transaction.scopes.monitors.beforeUntrackedCode(whole);
    while (!transaction.validator.confirm(whole, 0, Shape.HASHED | Memory.REFERENCE)) {
      // The logged word gives Stm.retry something to wait for.
    }
    if (isPart(object.getClass())) {
      prepareJdkFields(object, transaction);
    }
    return false;
  }

  /** Returns whether the JDK's part of the class is an inner class, as most iterators are. */
  public static boolean isPart(Class<?> type) {
    return FIELDS.get(type).enclosing != JdkFields.NONE;
  }

  /** Returns the enclosing instance of such an object, and any other object itself. */
  public static Object wholeOf(Object object) {
    long enclosing = FIELDS.get(object.getClass()).enclosing;
    return enclosing == JdkFields.NONE
        ? object
        : Objects.requireNonNull(Memory.getReference(object, enclosing));
  }

  /** Returns whether a model that is written for the JDK's own shared objects is unfit for it. */
  public static boolean isOwnOrOverridden(Object object, Transaction transaction) {
    if (!ClassInfo.of(object.getClass()).isPlatform() || includes(object, transaction)) {
      return true;
    }
    transaction.scopes.monitors.beforeUntrackedCode(object);
    return false;
  }

  /**
   * Returns whether untracked code may step an iterator that its shared collection keeps up to
   * date. Other threads write its fields then, so it has to be one that no undo will restore.
   */
  public static boolean isLocalPart(Object part, Transaction transaction) {
    return isFreeToWrite(part, transaction) && !mayHoldRevocableWrites(part, transaction);
  }

  /** Returns whether the contents of a buffer are in an array, where writes can be undone. */
  public static boolean isOnHeap(Object buffer, Transaction transaction) {
    // A new one needs no undo, and cannot answer while it is being made.
    return transaction.fresh.isFreeToWrite(buffer, Shape.HASHED) || !((Buffer) buffer).isDirect();
  }

  /** Returns whether an object whose words are in the table needs no barrier. */
  @ForceInline
  public static boolean isFreeToWrite(Object object, Transaction transaction) {
    return transaction.fresh.isFreeToWrite(object, Shape.HASHED);
  }

  /** Returns whether the attempt made {@code object}. */
  static boolean includes(Object object, Transaction transaction) {
    return transaction.fresh.isFresh(object, shapeOf(object));
  }

  /** Returns whether a new object's writes are logged, and another thread may have reached it. */
  static boolean isExposedToUndo(Object object, Transaction transaction) {
    int shape = shapeOf(object);
    return !transaction.fresh.isFreeToWrite(object, shape)
        && !transaction.fresh.isUnexposed(object, shape);
  }

  private static int shapeOf(Object object) {
    boolean hasWord = (ClassInfo.of(object.getClass()).layout() & Instances.HAS_WORD) != 0;
    return hasWord ? Shape.EMBEDDED : Shape.HASHED;
  }

  private static boolean wrapsOnlyMemory(Object stream, Transaction transaction) {
    for (Place place : FIELDS.get(stream.getClass()).wrapped) {
      Object inner = Memory.getReference(stream, place.offset);
      if (inner != null
          && !(Catalogue.isTrackedIfNew(inner.getClass())
              && includes(inner, transaction)
              && wrapsOnlyMemory(inner, transaction))) {
        return false;
      }
    }
    return true;
  }

  /** The instance fields that a class has from the JDK. */
  private static final class JdkFields {
    static final long NONE = -1;

    final List<Place> mutable = new ArrayList<>();
    final List<Place> wrapped = new ArrayList<>();
    boolean buffers;
    long enclosing = NONE;

    /** Whether one is volatile. */
    boolean isForThreads;

    /** Whether the class is a user's, and can write one of them directly. */
    boolean isOpenToSubclass;

    JdkFields(Class<?> start) {
      for (Class<?> type = start; type != null; type = type.getSuperclass()) {
        if (ClassInfo.of(type).isPlatform()) {
          for (Field field : type.getDeclaredFields()) {
            if (!Modifier.isStatic(field.getModifiers())) {
              add(field);
            }
          }
        }
      }
      isOpenToSubclass &= !ClassInfo.of(start).isPlatform();
    }

    private void add(Field field) {
      Class<?> declaring = field.getDeclaringClass();
      Class<?> type = field.getType();
      FieldInfo info = Members.resolveField(declaring, field.getName(), type.descriptorString());
      Place place = new Place(Objects.requireNonNull(info));
      if (!info.isFinal()) {
        mutable.add(place);
        isForThreads |= info.isVolatile();
        isOpenToSubclass |= Modifier.isProtected(field.getModifiers());
      }
      if (field.getName().equals("this$0")) {
        enclosing = place.offset;
      }
      if (Closeable.class.isAssignableFrom(type)) {
        wrapped.add(place);
      }
      // The arrays of Reader and Writer themselves hold nothing between calls.
      buffers |= type.isArray() && !Modifier.isAbstract(declaring.getModifiers());
    }
  }

  private static final class Place {
    final long offset;
    final int shape;

    Place(FieldInfo field) {
      offset = field.offset();
      shape = field.shape();
    }
  }
}
