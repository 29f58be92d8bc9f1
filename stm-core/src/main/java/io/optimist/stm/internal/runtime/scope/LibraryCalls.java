package io.optimist.stm.internal.runtime.scope;

import io.optimist.stm.internal.jit.Contended;
import io.optimist.stm.internal.jit.DontInline;
import io.optimist.stm.internal.jit.ForceInline;
import io.optimist.stm.internal.runtime.log.LogArrays;
import io.optimist.stm.internal.runtime.log.Logs;
import io.optimist.stm.internal.runtime.log.StampRanges;
import io.optimist.stm.internal.runtime.log.UndoLog;
import java.util.Arrays;
import java.util.Collections;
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
 * call that has made an effect leaves a marker in the log, from which {@link StayingWrites} works
 * out before an undo what has to stay.
 *
 * <p>A callback of the application's suspends all that until it returns.
 *
 * <p>A dynamic language's <em>dispatcher</em> is a library with one subject, and is never part of
 * an outer call. The <em>target</em> that it finds runs as if the dispatcher's caller had called
 * it. So the locks around its caches keep the caches, and nothing else.
 *
 * <p>An <em>unlogged</em> call stands for an irrevocable one of untracked code. All that it writes
 * stays, so it needs no log and no marker, and has no bearing on other calls.
 */
@Contended
public final class LibraryCalls {
  private static final int INITIAL = 8;
  private static final Object DISPATCHER = new Object();
  private static final Object UNLOGGED = new Object();

  private final Logs logs;
  private final UndoLog undo;

  /** Per open call, outermost first: its subject, or null for a callback. */
  private @Nullable Object[] subjects = new Object[INITIAL];

  private boolean[] madeEffect = new boolean[INITIAL];
  private long[] stamps = new long[INITIAL];
  private int depth;

  private boolean anyTagged;

  /** The subjects of the calls that have stayed, once there are any. */
  private @Nullable Set<Object> staying;

  /** The objects that those calls made. */
  private @Nullable StampRanges madeByStaying;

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
    stamps[depth - 1] = logs.fresh.nextStamp();
  }

  @ForceInline
  public void leaveLibrary() {
    int level = --depth;
    if (madeEffect[level]) {
      leaveAfterEffect(level);
    }
    LogArrays.put(subjects, level, null);
  }

  /** Called as a dispatcher's method is entered from other code. It is left as a library's is. */
  @ForceInline
  public void enterDispatcher() {
    push(DISPATCHER);
  }

  /** Called as an unlogged call begins, after its effect has been noted. */
  public void enterUnlogged() {
    push(UNLOGGED);
    stamps[depth - 1] = logs.fresh.nextStamp();
  }

  /** What it has made may be a part of any shared object now, whose later changes are undone. */
  public void leaveUnlogged() {
    int level = --depth;
    madeEffect[level] = false;
    LogArrays.put(subjects, level, null);
    if (subject() != UNLOGGED) {
      logs.fresh.publishSince(stamps[level]);
    }
  }

  /** Called as a dispatcher passes a call on. */
  public void enterTarget() {
    int caller = callerOfDispatcher();
    push(caller < 0 ? null : subjects[caller]);
  }

  public void leaveTarget() {
    int level = --depth;
    int caller = callerOfDispatcher();
    if (caller >= 0) {
      madeEffect[caller] |= madeEffect[level];
    }
    madeEffect[level] = false;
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

  public boolean isUnlogged() {
    return subject() == UNLOGGED;
  }

  /** Returns whether the running call has made an effect. */
  boolean willStay() {
    return depth > 0 && madeEffect[depth - 1];
  }

  void noteEffect() {
    if (depth > 0) {
      madeEffect[depth - 1] = true;
    }
  }

  /**
   * Returns whether a write to an object that the attempt made must be undone all the same. A call
   * that stayed may have made it a part of the library's state, whose other parts are undone.
   */
  boolean isPartOfStaying(Object subject, Object holder, int shape) {
    return staying != null
        && madeByStaying != null
        && (madeByStaying.contains(logs.fresh.stampOf(holder, shape))
            || (staying.contains(subject) && logs.fresh.isBelowFloor(holder, shape)));
  }

  boolean anyTagged() {
    return anyTagged;
  }

  void tagLast(Object subject) {
    anyTagged = true;
    undo.tagLast(subject);
  }

  /**
   * Takes the writes from {@code mark} on that have to stay out of the log, if there can be any.
   */
  @Nullable StayingWrites dropStayingWrites(int mark) {
    return markers == 0 ? null : StayingWrites.drop(undo, mark);
  }

  /** Puts them back after a savepoint is undone, since they bear on what came before it. */
  void restore(StayingWrites staying) {
    countMarkers(staying.restore());
  }

  @ForceInline
  void clear() {
    if (depth > 0 || anyTagged) {
      Arrays.fill(subjects, null);
      Arrays.fill(madeEffect, false);
      depth = 0;
      anyTagged = false;
      staying = null;
      madeByStaying = null;
      markers = 0;
      sizeAfterDropping = 0;
      undo.clearTags();
    }
  }

  /** Replaces the array of an empty stack, for the reason that the logs are renewed. */
  void renew() {
    subjects = new Object[subjects.length];
  }

  /** Returns the innermost level that is not a dispatcher's, or -1 if there is none. */
  private int callerOfDispatcher() {
    int level = depth - 1;
    while (level >= 0 && subjects[level] == DISPATCHER) {
      level--;
    }
    return level;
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
    stamps = Arrays.copyOf(stamps, 2 * depth);
    madeEffect = Arrays.copyOf(madeEffect, 2 * depth);
    subjects = Arrays.copyOf(subjects, 2 * depth);
  }

  @DontInline
  private void leaveAfterEffect(int level) {
    madeEffect[level] = false;
    Object subject = Objects.requireNonNull(subjects[level]);
    if (subject() == subject) {
      madeEffect[level - 1] = true; // It is part of an outer call.
      return;
    }
    for (int outer = 0; outer < level; outer++) {
      madeEffect[outer] |=
          subjects[outer] == subject; // A callback has come back to the same object.
    }
    if (staying == null) {
      staying = Collections.newSetFromMap(new IdentityHashMap<>());
    }
    staying.add(subject);
    if (madeByStaying == null) {
      madeByStaying = new StampRanges();
    }
    if (subject != DISPATCHER) { // Most of what is made in its calls is the targets'.
      madeByStaying.add(stamps[level], logs.fresh.latest());
    }
    logs.fresh.logWritesToAll();
    boolean hasWritten = anyTagged;
    anyTagged = true;
    if (hasWritten) {
      undo.addMarker(new StayingWrites.Marker(subject));
      countMarkers(1);
    }
  }

  /** The log cannot shrink past markers, so a long transaction settles them now and then. */
  private void countMarkers(int added) {
    markers += added;
    if (markers > 1024 + sizeAfterDropping) {
      StayingWrites.drop(undo, 0);
      markers = 0;
      sizeAfterDropping = undo.size();
    }
  }
}
