package io.optimist.stm.internal.runtime.log;

import io.optimist.stm.internal.jit.Contended;
import io.optimist.stm.internal.jit.ForceInline;
import java.util.Arrays;

/** The inner atomic methods that are running, each with the state to go back to if it throws. */
@Contended
public final class Savepoints {
  private static final int INITIAL = 4;

  /** How many are open. Level 0 is the outermost of them. */
  public int depth;

  /** Whether the attempt, or an inner method that is running, must log every read. */
  public boolean strict;

  private int[] undoMarks = new int[INITIAL];
  private int[] hookMarks = new int[INITIAL];
  private long[] stamps = new long[INITIAL];
  private boolean[] wasStrict = new boolean[INITIAL];

  /** Opens a savepoint and returns its level. */
  public int push(int undoMark, int hookMark, long stamp, boolean strict) {
    int level = depth;
    if (level == undoMarks.length) {
      hookMarks = Arrays.copyOf(hookMarks, 2 * level);
      stamps = Arrays.copyOf(stamps, 2 * level);
      wasStrict = Arrays.copyOf(wasStrict, 2 * level);
      undoMarks = Arrays.copyOf(undoMarks, 2 * level);
    }
    undoMarks[level] = undoMark;
    hookMarks[level] = hookMark;
    stamps[level] = stamp;
    wasStrict[level] = strict;
    depth = level + 1;
    return level;
  }

  @ForceInline
  int innermostUndoMark() {
    return depth == 0 ? 0 : undoMarks[depth - 1];
  }

  /** Returns the size of the undo log at each level, for the log to adjust when it compacts. */
  public int[] undoMarks() {
    return undoMarks;
  }

  int hookMark(int level) {
    return hookMarks[level];
  }

  public long stamp(int level) {
    return stamps[level];
  }

  public boolean wasStrict(int level) {
    return wasStrict[level];
  }
}
