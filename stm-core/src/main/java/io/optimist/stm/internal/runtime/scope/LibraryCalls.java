package io.optimist.stm.internal.runtime.scope;

import io.optimist.stm.internal.jit.Contended;
import io.optimist.stm.internal.jit.DontInline;
import io.optimist.stm.internal.jit.ForceInline;
import io.optimist.stm.internal.runtime.log.LogArrays;
import io.optimist.stm.internal.runtime.log.Logs;
import io.optimist.stm.internal.runtime.log.UndoLog;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Makes each call from the application into a library undone whole, or stay whole.
 *
 * <p>A library that synchronizes itself guards plain fields with locks and atomics, which no undo
 * takes back. Undoing just the fields would leave a state that the library cannot reach. So each
 * write in a call is tagged with the call's <em>subject</em>: its receiver, or else its class. A
 * call that has made an effect leaves a marker in the log, and before an undo the writes that it
 * covers are dropped: all earlier ones with its subject, since the call may have built on them. An
 * earlier call that wrote to one of the same objects is covered too, or it would be half undone.
 *
 * <p>A callback of the application's suspends all that until it returns.
 */
@Contended
public final class LibraryCalls {
  private static final int INITIAL = 8;

  private final Logs logs;
  private final UndoLog undo;

  /** Per open call, outermost first: its subject, or null for a callback. */
  private @Nullable Object[] subjects = new Object[INITIAL];

  private boolean[] madeEffect = new boolean[INITIAL];
  private int depth;

  private boolean anyTagged;

  /** The subjects of the calls that have stayed, once there are any. */
  private @Nullable Set<Object> staying;

  private int markers;
  private int sizeAfterDropping;

  LibraryCalls(Logs logs) {
    this.logs = logs;
    undo = logs.undo;
  }

  /** Called as a library's method is entered from outside that library's own code. */
  @ForceInline
  public void enterLibrary(Object subject) {
    Object outer = subject();
    push(outer == null ? subject : outer);
  }

  @ForceInline
  public void leaveLibrary() {
    int level = --depth;
    if (madeEffect[level]) {
      leaveAfterEffect(level);
    }
    LogArrays.put(subjects, level, null);
  }

  /** Called as the application's method is entered from other code. */
  @ForceInline
  public void enterApplication() {
    if (depth > 0) {
      push(null);
    }
  }

  @ForceInline
  public void leaveApplication() {
    if (depth > 0) {
      madeEffect[--depth] = false;
    }
  }

  @ForceInline
  boolean isActive() {
    return depth > 0;
  }

  /** Returns the subject of the library call whose code is running, if any is. */
  @ForceInline
  @Nullable Object subject() {
    return depth == 0 ? null : subjects[depth - 1];
  }

  void noteEffect() {
    if (depth > 0) {
      madeEffect[depth - 1] = true;
    }
  }

  /**
   * Returns whether a write to an object that the attempt made must be undone all the same. A call
   * that stayed may have made it a part of its subject, whose other parts are undone.
   */
  boolean isPartOfStaying(Object subject, Object holder, int shape) {
    return staying != null && staying.contains(subject) && logs.fresh.isBelowFloor(holder, shape);
  }

  void tagLast(Object subject) {
    anyTagged = true;
    undo.tagLast(subject);
  }

  /** Takes the writes that have to stay out of the log. */
  void dropStayingWrites() {
    if (markers == 0) {
      return;
    }
    // Each maps to the position of the last marker that covers it.
    IdentityHashMap<Object, Integer> coveredSubjects = new IdentityHashMap<>();
    IdentityHashMap<Object, Integer> coveredHolders = new IdentityHashMap<>();
    while (cover(coveredSubjects, coveredHolders)) {
      // A call that has come to be covered may cover others in turn.
    }
    Set<Location> written = new HashSet<>();
    for (int entry = undo.size() - 1; entry >= 0; entry--) {
      Object tag = undo.tag(entry);
      boolean write = undo.isWrite(entry);
      if (write && ApplicationFields.contains(undo.shape(entry))) {
        continue;
      }
      if (tag instanceof Marker || (tag != null && entry < coveredSubjects.getOrDefault(tag, -1))) {
        if (write) {
          written.add(new Location(undo.holder(entry), undo.offset(entry)));
        }
        undo.keep(entry);
      } else if (write && written.contains(new Location(undo.holder(entry), undo.offset(entry)))) {
        undo.keep(entry); // Undoing it would undo the library's later write too.
      }
    }
    markers = 0;
    sizeAfterDropping = undo.size();
  }

  @ForceInline
  void clear() {
    if (depth > 0 || anyTagged) {
      Arrays.fill(subjects, null);
      Arrays.fill(madeEffect, false);
      depth = 0;
      anyTagged = false;
      staying = null;
      markers = 0;
      sizeAfterDropping = 0;
      undo.clearTags();
    }
  }

  /** Replaces the array of an empty stack, for the reason that the logs are renewed. */
  void renew() {
    subjects = new Object[subjects.length];
  }

  @ForceInline
  private void push(@Nullable Object subject) {
    if (depth == subjects.length) {
      grow();
    }
    LogArrays.put(subjects, depth++, subject);
  }

  @DontInline
  private void grow() {
    madeEffect = Arrays.copyOf(madeEffect, 2 * depth);
    subjects = Arrays.copyOf(subjects, 2 * depth);
  }

  @DontInline
  private void leaveAfterEffect(int level) {
    madeEffect[level] = false;
    if (subject() != null) {
      madeEffect[level - 1] = true; // It is part of an outer call.
      return;
    }
    Object subject = Objects.requireNonNull(subjects[level]);
    for (int outer = 0; outer < level; outer++) {
      madeEffect[outer] |=
          subjects[outer] == subject; // A callback has come back to the same object.
    }
    if (staying == null) {
      staying = Collections.newSetFromMap(new IdentityHashMap<>());
    }
    staying.add(subject);
    logs.fresh.logWritesToAll();
    boolean hasWritten = anyTagged;
    anyTagged = true;
    if (hasWritten) {
      undo.addMarker(new Marker(subject));
      // The log cannot shrink past markers, so a long transaction settles them now and then.
      if (++markers > 1024 + sizeAfterDropping) {
        dropStayingWrites();
      }
    }
  }

  /** Makes one pass, newest first, and returns whether it covered a subject further than before. */
  private boolean cover(
      IdentityHashMap<Object, Integer> coveredSubjects,
      IdentityHashMap<Object, Integer> coveredHolders) {
    boolean spread = false;
    for (int entry = undo.size() - 1; entry >= 0; entry--) {
      Object tag = undo.tag(entry);
      if (tag instanceof Marker marker) {
        raise(coveredSubjects, marker.subject, entry);
      } else if (tag != null
          && !(tag instanceof LockedWrites.Guard)
          && undo.isWrite(entry)
          && !ApplicationFields.contains(undo.shape(entry))) {
        int byHolder = coveredHolders.getOrDefault(undo.holder(entry), -1);
        spread |= entry < byHolder && raise(coveredSubjects, tag, byHolder);
        int bySubject = coveredSubjects.getOrDefault(tag, -1);
        if (entry < bySubject) {
          raise(coveredHolders, undo.holder(entry), bySubject);
        }
      }
    }
    return spread;
  }

  private static boolean raise(IdentityHashMap<Object, Integer> covered, Object key, int position) {
    boolean further = position > covered.getOrDefault(key, -1);
    if (further) {
      covered.put(key, position);
    }
    return further;
  }

  private record Marker(Object subject) {}
}
