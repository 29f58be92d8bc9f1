package io.optimist.stm.internal.agent.link;

import io.optimist.stm.internal.agent.classes.ClassInfo;
import io.optimist.stm.internal.runtime.abort.Signal;
import java.lang.invoke.MethodHandle;
import org.jspecify.annotations.Nullable;

/**
 * Checks a light twin's guess that a result is fresh, where the callee's code does not prove it.
 */
final class FreshResults {
  static final MethodHandle REQUIRE =
      Handles.findStatic(FreshResults.class, "require", Object.class, Object.class, long.class);

  private static final ClassValue<Verdict> VERDICTS =
      new ClassValue<>() {
        @Override
        protected Verdict computeValue(Class<?> type) {
          return new Verdict();
        }
      };

  private FreshResults() {}

  /** Lets only an object pass that has nothing to write, as an empty collection's iterator. */
  static @Nullable Object require(@Nullable Object result, long token) {
    if (result == null) {
      return null;
    }
    Class<?> type = result.getClass();
    Verdict verdict = VERDICTS.get(type);
    if (verdict.isStateless) {
      return result;
    }
    throw new PendingLink() {
      private static final long serialVersionUID = 1;

      @Override
      void tryToLink() {
        if (ClassInfo.of(type).layout() != 0) {
          throw Signal.INSTANCE;
        }
        verdict.isStateless = true;
      }
    };
  }

  private static final class Verdict {
    volatile boolean isStateless;
  }
}
