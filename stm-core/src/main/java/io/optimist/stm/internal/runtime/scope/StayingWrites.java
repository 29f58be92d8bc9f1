package io.optimist.stm.internal.runtime.scope;

import io.optimist.stm.internal.runtime.log.UndoLog;
import io.optimist.stm.internal.runtime.word.Shape;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/**
 * The entries of the undo log that the markers of {@link LibraryCalls} cover. A marker covers all
 * earlier writes with its subject, since its call may have built on them. It covers an earlier call
 * that wrote to one of the same objects too, or that would be half undone. The application's fields
 * are never covered.
 */
final class StayingWrites {
  private final UndoLog undo;
  private final int mark;

  // Each maps to the position of the last marker that covers it.
  private final IdentityHashMap<Object, Integer> subjects = new IdentityHashMap<>();
  private final IdentityHashMap<Object, Integer> holders = new IdentityHashMap<>();

  private final List<Write> dropped = new ArrayList<>();

  private StayingWrites(UndoLog undo, int mark) {
    this.undo = undo;
    this.mark = mark;
  }

  /** The end of a call that has made an effect. */
  record Marker(Object subject) {}

  private record Write(Object holder, long offset, int shape, boolean shared, Object subject) {}

  /** Has the covered entries from {@code mark} on stand. */
  static StayingWrites drop(UndoLog undo, int mark) {
    StayingWrites staying = new StayingWrites(undo, mark);
    while (staying.cover()) {
      // A call that has come to be covered may cover others in turn.
    }
    staying.dropCovered();
    return staying;
  }

  /** Logs the dropped writes and their markers again, and returns how many entries that took. */
  int restore() {
    for (Write write : dropped) {
      undo.save(write.holder, write.offset, write.shape, write.shared);
      undo.tagLast(write.subject);
    }
    for (Object subject : subjects.keySet()) {
      undo.addMarker(new Marker(subject));
    }
    return dropped.size() + subjects.size();
  }

  /** Makes one pass, newest first, and returns whether it covered a subject further than before. */
  private boolean cover() {
    boolean spread = false;
    for (int entry = undo.size() - 1; entry >= mark; entry--) {
      Object tag = undo.tag(entry);
      if (tag instanceof Marker marker) {
        raise(subjects, marker.subject, entry);
      } else if (tag != null
          && isOfLibraryOrJdk(entry)
          && !ViewFields.contains(undo.shape(entry))) {
        int byHolder = holders.getOrDefault(undo.holder(entry), -1);
        spread |= entry < byHolder && raise(subjects, tag, byHolder);
        int bySubject = subjects.getOrDefault(tag, -1);
        if (entry < bySubject) {
          raise(holders, undo.holder(entry), bySubject);
        }
      }
    }
    return spread;
  }

  private void dropCovered() {
    int sharedCollection = lastWithSharedCollection();
    Set<Location> written = new HashSet<>();
    for (int entry = undo.size() - 1; entry >= mark; entry--) {
      Object tag = undo.tag(entry);
      boolean covered = tag != null && entry < subjects.getOrDefault(tag, -1);
      if (!undo.isWrite(entry)) {
        if (covered || tag instanceof Marker) {
          undo.keep(entry);
        }
      } else if (isOfLibraryOrJdk(entry)) {
        Location location = new Location(undo.holder(entry), undo.offset(entry));
        if (covered && written.add(location)) {
          dropped.add(
              new Write(
                  location.holder,
                  location.offset,
                  undo.shape(entry),
                  undo.isShared(entry),
                  Objects.requireNonNull(tag)));
        }
        // Undoing an earlier write to the same place would undo the library's too.
        if (written.contains(location) || (tag == null && entry < sharedCollection)) {
          undo.keep(entry);
        }
      }
    }
  }

  /**
   * Returns the last marker whose call wrote to a collection, or the like, that the application had
   * written to itself. Its parts cannot be told from other objects and arrays, so all of those
   * stay.
   */
  private int lastWithSharedCollection() {
    int last = -1;
    for (int entry = mark; entry < undo.size(); entry++) {
      if (undo.tag(entry) == null
          && isOfLibraryOrJdk(entry)
          && Shape.scheme(undo.shape(entry)) == Shape.HASHED) {
        int marker = holders.getOrDefault(undo.holder(entry), -1);
        last = entry < marker ? Math.max(last, marker) : last;
      }
    }
    return last;
  }

  private boolean isOfLibraryOrJdk(int entry) {
    return undo.isWrite(entry) && !ApplicationFields.contains(undo.shape(entry));
  }

  private static boolean raise(IdentityHashMap<Object, Integer> covered, Object key, int position) {
    boolean further = position > covered.getOrDefault(key, -1);
    if (further) {
      covered.put(key, position);
    }
    return further;
  }
}
