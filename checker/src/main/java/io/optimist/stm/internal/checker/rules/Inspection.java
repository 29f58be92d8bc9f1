package io.optimist.stm.internal.checker.rules;

import io.optimist.stm.internal.checker.flow.Activation;
import io.optimist.stm.internal.checker.flow.Event;
import io.optimist.stm.internal.checker.flow.Mode;
import io.optimist.stm.internal.checker.model.Analysis;
import io.optimist.stm.internal.checker.program.ClassInfo;
import io.optimist.stm.internal.checker.program.FieldInfo;
import io.optimist.stm.internal.checker.program.MethodInfo;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;

/** Walks the call graph from its roots, and puts each violation on a line of the user's. */
public final class Inspection {
  /**
   * An activation, and what matters of the way there.
   *
   * @param caller the last method of the user's on the way, which answers for code that is not
   * @param line where that made its call
   * @param silenced the rules that do not apply from here on
   */
  private record Visit(Activation activation, MethodInfo caller, int line, Set<String> silenced) {}

  /** A visit, and the method in which its transaction or its time outside one began. */
  private record Route(Visit visit, MethodInfo entry) {}

  private final Analysis analysis;
  private final TransactionalState state;
  private final Map<Object, Violation> violations = new LinkedHashMap<>();
  private final Set<MethodInfo> brokenOverrides = new HashSet<>();
  private final Map<MethodInfo, Set<String>> suppressed = new HashMap<>();

  private Inspection(Analysis analysis) {
    this.analysis = analysis;
    state = new TransactionalState(analysis);
  }

  /** Returns the violations, of which several may be on one line. The most direct come first. */
  public static List<Violation> of(Analysis analysis) {
    Inspection inspection = new Inspection(analysis);
    inspection.inspectOverrides();
    inspection.walk();
    return List.copyOf(inspection.violations.values());
  }

  /** An override is harmless if it is at most one transaction, and touches nothing beside that. */
  private void inspectOverrides() {
    for (Activation root : analysis.roots()) {
      MethodInfo method = root.method();
      Optional<MethodInfo> overridden = analysis.roles().droppedAtomic(method);
      if (overridden.isPresent()
          && callees(root)
              .filter(callee -> callee.method() == method)
              .anyMatch(this::hasSeveralSteps)) {
        brokenOverrides.add(method);
        report(
            method,
            method.firstLine(),
            Set.of(),
            Rule.OVERRIDE_NOT_ATOMIC,
            null,
            () -> Messages.overrideNotAtomic(method, overridden.get()));
      }
    }
  }

  private boolean hasSeveralSteps(Activation override) {
    Set<Activation> seen = new HashSet<>();
    for (Deque<Activation> pending = new ArrayDeque<>(List.of(override)); !pending.isEmpty(); ) {
      for (Event event : pending.remove().events()) {
        if (event instanceof Event.Access access && (access.writes() || state.mayChange(access))) {
          return true;
        } else if (event instanceof Event.Return returned
            && state.exposedBy(returned.result(), false).isPresent()) {
          return true;
        } else if (event instanceof Event.Call call
            && !call.detached()
            && !call.callee().context().mode().isInTransaction()
            && seen.add(call.callee())) {
          pending.add(call.callee());
        }
      }
    }
    return override.runsSeveralTransactions();
  }

  private static Stream<Activation> callees(Activation caller) {
    return caller.events().stream()
        .flatMap(
            event -> event instanceof Event.Call call ? Stream.of(call.callee()) : Stream.empty());
  }

  private void walk() {
    Set<Visit> seen = new HashSet<>();
    Deque<Route> pending = new ArrayDeque<>();
    analysis
        .roots()
        .forEach(
            root ->
                pending.add(new Route(new Visit(root, root.method(), 0, Set.of()), root.method())));
    while (!pending.isEmpty()) {
      Route route = pending.remove();
      for (Event event : route.visit.activation.events()) {
        if (event instanceof Event.Call call) {
          Route next = follow(route, call);
          if (seen.add(next.visit)) {
            pending.add(next);
            inspectMonitor(next);
          }
        } else {
          inspect(route, event);
        }
      }
    }
  }

  private Route follow(Route route, Event.Call call) {
    Visit from = route.visit;
    MethodInfo callee = call.callee().method();
    boolean begins =
        call.callee().context().mode().isInTransaction()
            && !from.activation.context().mode().isInTransaction();
    Set<String> silenced = new HashSet<>(from.silenced);
    silenced.addAll(callee.suppressed());
    if (brokenOverrides.contains(callee)) {
      silenced.add(Rule.OUTSIDE_ACCESS.id()); // One annotation mends them all.
    }
    Visit visit =
        isUsers(callee)
            ? new Visit(call.callee(), callee, 0, silenced)
            : new Visit(call.callee(), from.caller, lineOf(from, call), silenced);
    return new Route(
        visit, begins || call.detached() || route.entry.isGenerated() ? callee : route.entry);
  }

  private static boolean isUsers(MethodInfo method) {
    return method.owner().origin() == ClassInfo.Origin.INPUT && !method.isGenerated();
  }

  private static int lineOf(Visit visit, Event event) {
    return visit.activation.method() == visit.caller ? event.line() : visit.line;
  }

  private void inspectMonitor(Route route) {
    Visit visit = route.visit;
    MethodInfo method = visit.activation.method();
    if (method == visit.caller
        && method.isAtomic()
        && method.is(Opcodes.ACC_SYNCHRONIZED)
        && visit.activation.context().mode() == Mode.TRANSACTION
        && Monitors.anyWrites(visit.activation.events())) {
      report(
          method,
          method.firstLine(),
          visit.silenced,
          Rule.RUNS_ALONE,
          null,
          () -> Messages.runsAlone("writes in a synchronized method", method));
    }
  }

  private void inspect(Route route, Event event) {
    Visit visit = route.visit;
    MethodInfo method = visit.caller;
    int line = lineOf(visit, event);
    if (event instanceof Event.Access access && state.races(access)) {
      TransactionalState.Location location =
          new TransactionalState.Location(access.object(), access.slot());
      report(
          method,
          line,
          visit.silenced,
          Rule.OUTSIDE_ACCESS,
          location.field(),
          () -> Messages.outsideAccess(location, access.writes(), method, route.entry));
    } else if (event instanceof Event.Return returned) {
      boolean inside = visit.activation.context().mode().isTracked();
      state
          .exposedBy(returned.result(), inside)
          .ifPresent(
              location ->
                  report(
                      method,
                      line,
                      visit.silenced,
                      inside ? Rule.ESCAPING_STATE : Rule.OUTSIDE_ACCESS,
                      location.field(),
                      () ->
                          inside
                              ? Messages.escapingState(location)
                              : Messages.returnedOutside(location, method)));
    } else if (event instanceof Event.Wait wait) {
      report(
          method,
          line,
          visit.silenced,
          Rule.WAITS_IN_TRANSACTION,
          wait.field(),
          () -> Messages.waits(wait.action(), route.entry));
    } else if (event instanceof Event.Monitor monitor
        && Monitors.writesUnder(visit.activation, monitor)) {
      report(
          method,
          line,
          visit.silenced,
          Rule.RUNS_ALONE,
          monitor.field(),
          () -> Messages.runsAlone(monitor.action(), route.entry));
    } else if (event instanceof Event.Effect effect) {
      report(
          method,
          line,
          visit.silenced,
          Rule.RUNS_ALONE,
          effect.field(),
          () -> Messages.runsAlone(effect.action(), route.entry));
    }
  }

  private void report(
      MethodInfo method,
      int line,
      Set<String> silenced,
      Rule rule,
      @Nullable FieldInfo field,
      Supplier<String> message) {
    if (isUsers(method)
        && !silenced.contains(rule.id())
        && !(field != null && field.suppressed().contains(rule.id()))
        && !suppressed
            .computeIfAbsent(method, analysis.program()::suppressedIn)
            .contains(rule.id())) {
      violations.computeIfAbsent(
          List.of(method, line, rule), unused -> new Violation(method, line, rule, message.get()));
    }
  }
}
