package io.optimist.tests.differential;

import static io.optimist.tests.harness.Transactions.atomically;
import static io.optimist.tests.harness.Transactions.seenBeforeRollback;

import io.optimist.stm.Untracked;
import io.optimist.tests.harness.Counts;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;

/** One call with one seed, made in several ways, each on its own copy of the operands. */
final class Trial {
  private final Subject subject;
  private final Caller caller;
  private final List<Maker> makers;
  private final long seed;
  private final List<String> before;
  private final List<String> after;
  private final String answer;
  private final List<String> differences = new ArrayList<>();

  Trial(Subject subject, Caller caller, List<Maker> makers, long seed) {
    this.subject = subject;
    this.caller = caller;
    this.makers = makers;
    this.seed = seed;
    before = new Copy().state();
    after = new Copy().call().state();
    answer = new Copy().call().answerAndState();
  }

  /** Returns a line for each way in which a transaction differed from plain code. */
  List<String> differences() {
    return differences;
  }

  /** Returns whether the call on shared operands was revocable. */
  boolean run() throws Exception {
    compare("after the commit", answer, atomically(new Copy()::call).answerAndState());

    Copy quiet = new Copy();
    quiet.result = quiet.callWithNothingUntracked();
    compare("after a commit that the fast engine can make", answer, quiet.answerAndState());

    Copy watched = new Copy();
    Object inside = seenBeforeRollback(() -> watched.call().answerAndState());
    compare("seen from inside", answer, (String) inside);

    Copy shared = new Copy();
    boolean revocable = Counts.during(() -> seenBeforeRollback(shared::call)).irrevocable() == 0;
    compareUndone("after a throw", shared, revocable);
    if (shared.resultIsUnchanging()) {
      compare(
          "the result after a throw",
          Picture.of(new Copy().call().result),
          Picture.of(shared.result));
    }

    Copy[] own = new Copy[1];
    Counts counts = Counts.during(() -> own[0] = atomically(this::makeThenUndoCall));
    compareUndone("after an inner throw", own[0], counts.irrevocable() == 0);
    return revocable;
  }

  private Copy makeThenUndoCall() throws Exception {
    Copy own = new Copy();
    seenBeforeRollback(own::call);
    return own;
  }

  /** What an irrevocable call did to an operand may stand, but not half of it. */
  private void compareUndone(String when, Copy copy, boolean revocable) {
    List<String> state = copy.state();
    for (int i = 0; i < state.size(); i++) {
      if (revocable || !Picture.same(after.get(i), state.get(i))) {
        compare(when, before.get(i), state.get(i));
      }
    }
  }

  private void compare(String when, String expected, String actual) {
    if (!Picture.same(expected, actual)) {
      differences.add(
          "seed %d, %s%n  operands %s%n  expected %s%n  but was  %s"
              .formatted(seed, when, before, expected, actual));
    }
  }

  private final class Copy {
    private final Draw draw = new Draw(subject, seed);
    private final Object[] operands = makers.stream().map(maker -> maker.make(draw)).toArray();

    /** Untracked, so that it outlives the undo. */
    @Untracked private Object result;

    Copy call() {
      try {
        result = caller.call(operands);
      } catch (Throwable thrown) {
        result = thrown;
      }
      return this;
    }

    Object callWithNothingUntracked() throws Exception {
      return atomically(
          () -> {
            try {
              return caller.call(operands);
            } catch (Throwable thrown) {
              return thrown;
            }
          });
    }

    /** An undo must not reach into such a result, although it was built by tracked writes. */
    boolean resultIsUnchanging() {
      return result instanceof String
          || result instanceof BigInteger
          || result instanceof BigDecimal
          || result instanceof Throwable;
    }

    List<String> state() {
      List<String> pictures = new ArrayList<>();
      for (Object operand : operands) {
        pictures.add(Picture.of(operand));
      }
      pictures.add(Picture.of(draw.log));
      return pictures;
    }

    String answerAndState() {
      return Picture.of(result) + " leaving " + state();
    }
  }
}
