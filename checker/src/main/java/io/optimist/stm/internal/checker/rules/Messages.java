package io.optimist.stm.internal.checker.rules;

import io.optimist.stm.internal.checker.program.MethodInfo;

/** What each violation tells the user: what happens, what can go wrong, and the fix. */
final class Messages {
  private Messages() {}

  static String outsideAccess(Object state, boolean writes, MethodInfo method, MethodInfo entry) {
    return (writes ? "Changes " : "Reads ")
        + state
        + " outside a transaction"
        + (entry == method ? "" : ", when called from " + entry)
        + ", though transactions write it. "
        + (writes
            ? "A transaction can miss the change, or erase it with an undo. "
            : "It can see a value that is half written or never committed. ")
        + fixOf(entry);
  }

  private static String fixOf(MethodInfo entry) {
    if (entry.enclosing() != null) {
      return "Wrap the use in Stm.atomic, or read the value in a transaction and let the lambda capture that.";
    }
    return entry.isMain() || entry.isConstructor() || entry.name().equals("run")
        ? "Wrap the use in Stm.atomic."
        : "Mark " + entry + " @Atomic, or wrap the use in Stm.atomic.";
  }

  static String returnedOutside(Object state, MethodInfo method) {
    return "Hands out "
        + state
        + " outside a transaction, though transactions write it. The caller can see changes"
        + " that are half made or never committed. Mark "
        + method
        + " @Atomic, and return a copy.";
  }

  static String escapingState(Object state) {
    return "The result gives access to "
        + state
        + ", which transactions go on writing. The caller would use it"
        + " unprotected. Return a copy, or take the object out of shared state first.";
  }

  static String overrideNotAtomic(MethodInfo method, MethodInfo overridden) {
    return method
        + " overrides the atomic "
        + overridden
        + ", but @Atomic is not inherited. Other threads can come"
        + " between its steps, and an exception leaves it half done. Mark it @Atomic.";
  }

  static String waits(String action, MethodInfo transaction) {
    return "The transaction of "
        + transaction
        + " "
        + action
        + ", which waits. Other transactions are held up"
        + " meanwhile, and forever if it waits for one of them. Wait before or after the transaction, or use Stm.retry.";
  }

  static String runsAlone(String action, MethodInfo transaction) {
    return "The transaction of "
        + transaction
        + " "
        + action
        + ", which cannot be undone, so it runs alone while all"
        + " others wait. "
        + (action.startsWith("calls")
            ? "Move the call into Stm.afterCommit or before the transaction, or declare @Atomic(irrevocable = true)."
            : "State that only transactions use needs neither synchronized nor volatile; otherwise use Stm.afterCommit.");
  }
}
