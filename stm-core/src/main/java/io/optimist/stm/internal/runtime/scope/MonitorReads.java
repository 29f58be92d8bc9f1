package io.optimist.stm.internal.runtime.scope;

import io.optimist.stm.internal.jit.ForceInline;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The shared monitor that an attempt holds without being irrevocable, because it has only read
 * under it.
 *
 * <p>Such a block leaves nothing that another thread could see, so running it again does no harm.
 * Threads outside transactions are kept out by the real monitor. A transaction that writes under it
 * is irrevocable, and so overlaps with no reader: check-then-act stays atomic. The first shared
 * write makes the effect that was put off.
 *
 * <p>Transactions that ran alone could not deadlock with each other, and these must not either. So
 * the holder waits for no other lock and no other transaction. Whatever might, such as a second
 * monitor or untracked code, makes the effect first.
 *
 * <p>A library that takes a monitor synchronizes itself, perhaps by a protocol that spans several
 * blocks. Its writes make the effect wherever they are, so that its calls stay whole.
 */
public final class MonitorReads {
  private final LibraryCalls calls;
  private final Runnable effect;

  private @Nullable Object monitor;
  private int holds;
  private boolean wasHeld;

  /** The subjects of the library calls that have read under a monitor, once there are any. */
  private @Nullable Set<Object> subjects;

  MonitorReads(LibraryCalls calls, Runnable effect) {
    this.calls = calls;
    this.effect = effect;
  }

  public boolean isHeld() {
    return monitor != null;
  }

  /** Returns whether the attempt has read what a thread outside may change under a monitor. */
  public boolean wasHeld() {
    return wasHeld;
  }

  /** Called before code that may take the monitor of {@code object}, or any if that is null. */
  @ForceInline
  public void beforeUntrackedCode(@Nullable Object object) {
    if (monitor != null && monitor != object) {
      effect.run();
    }
  }

  boolean tryEnter(Object next) {
    Object subject = calls.subject();
    if ((monitor != null && monitor != next) || (subject != null && calls.anyTagged())) {
      return false;
    }
    if (subject != null) {
      if (subjects == null) {
        subjects = Collections.newSetFromMap(new IdentityHashMap<>());
      }
      subjects.add(subject);
    }
    monitor = next;
    holds++;
    wasHeld = true;
    return true;
  }

  void releasing(Object released) {
    if (released == monitor && --holds == 0) {
      monitor = null;
    }
  }

  void beforeSharedWrite() {
    if (monitor != null
        || (subjects != null && !calls.willStay() && subjects.contains(calls.subject()))) {
      effect.run();
    }
  }

  /** Has the monitor guard what follows an effect, as if it had been taken after that. */
  void passTo(Scopes scopes) {
    for (; monitor != null && holds > 0; holds--) {
      scopes.acquired(monitor);
    }
    monitor = null;
  }

  void clear() {
    monitor = null;
    holds = 0;
    wasHeld = false;
    subjects = null;
  }
}
