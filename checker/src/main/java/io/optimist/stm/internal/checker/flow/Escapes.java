package io.optimist.stm.internal.checker.flow;

import io.optimist.stm.internal.checker.heap.Ownership;
import io.optimist.stm.internal.checker.heap.Ref;
import io.optimist.stm.internal.checker.heap.Refs;
import io.optimist.stm.internal.checker.program.Roles;
import java.util.function.Predicate;

/** What becomes of a result that crosses a {@linkplain Context#boundary boundary}. */
final class Escapes {
  private Escapes() {}

  /** Notes the result for the rules to judge, and returns it as the caller is to see it. */
  static Refs cross(Step step, Refs result) {
    Predicate<Ref> judged =
        ref -> step.mode().isTracked() || (step.isExposed() && isSharedContainer(step, ref));
    step.record(new Event.Return(step.line(), result.filter(judged)));
    return result.map(
        ref -> judged.test(ref) && escapes(step, ref) ? ref.with(Ownership.ESCAPED) : ref);
  }

  /** The objects of the program's own classes are judged where they are used. */
  private static boolean isSharedContainer(Step step, Ref ref) {
    return ref.ownership().isShared() && !step.solver.roles.isFollowed(ref.object().type());
  }

  private static boolean escapes(Step step, Ref ref) {
    Roles roles = step.solver.roles;
    if (ref.object().lambda() != null || !roles.isOpenToTouch(ref.object().type())) {
      return false;
    }
    Refs contents = step.solver.heap.contents(ref);
    if (!step.mode().isTracked()) {
      return !contents.any(part -> roles.isFollowed(part.object().type()));
    }
    return ref.ownership().isShared()
        || (ref.ownership() == Ownership.NEW && contents.any(part -> part.ownership().isShared()));
  }
}
