package io.optimist.stm.internal.checker.flow;

import io.optimist.stm.internal.checker.heap.Heap;
import io.optimist.stm.internal.checker.heap.Ref;
import io.optimist.stm.internal.checker.heap.Refs;
import io.optimist.stm.internal.checker.program.MethodInfo;
import io.optimist.stm.internal.checker.program.Roles;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Interprets activations until none learns more.
 *
 * <p>A method has an activation for each call site, receiver and context, until it has too many;
 * further calls then share one per context. Values only grow. The events of an activation are those
 * of its last interpretation, and count only if a root still leads to it.
 */
public final class Solver {
  /** How deep callees are interpreted at once. Deeper ones wait their turn. */
  private static final int DEPTH_LIMIT = 40;

  private record Key(
      MethodInfo method, Context context, @Nullable Object site, @Nullable Ref receiver) {}

  final Heap heap;
  final Roles roles;
  private final Function<Step, Refs> interpreter;
  final Budget budget;
  private final Map<Key, Activation> activations = new HashMap<>();
  private final Map<MethodInfo, Integer> contexts = new HashMap<>();

  private final List<Activation> roots = new ArrayList<>();
  private final Queue<Activation> worklist = new ArrayDeque<>();
  private int depth;

  /** The interpreter does what the step's instruction does, and returns what it produces. */
  public Solver(Heap heap, Roles roles, Budget budget, Function<Step, Refs> interpreter) {
    this.heap = heap;
    this.roles = roles;
    this.budget = budget;
    this.interpreter = interpreter;
  }

  /** Adds a caller from outside the program, on behalf of a method. */
  public void addRoot(MethodInfo method, Mode mode, Consumer<Step> driver) {
    roots.add(new Activation(method, Context.of(mode), driver, worklist));
  }

  public List<Activation> roots() {
    return roots;
  }

  /** Runs to a fixed point. */
  public void solve() {
    while (!worklist.isEmpty()) {
      refresh(worklist.remove());
    }
  }

  /** Returns the activations that the roots lead to. */
  public Set<Activation> reachable() {
    Set<Activation> reached = new LinkedHashSet<>(roots);
    for (Queue<Activation> pending = new ArrayDeque<>(roots); !pending.isEmpty(); ) {
      for (Event event : pending.remove().events) {
        if (event instanceof Event.Call call && reached.add(call.callee())) {
          pending.add(call.callee());
        }
      }
    }
    return reached;
  }

  Activation activate(
      MethodInfo method,
      Context context,
      Object site,
      @Nullable Ref receiver,
      List<Refs> arguments) {
    Key key = new Key(method, context, site, receiver);
    if (!activations.containsKey(key)
        && contexts.merge(method, 1, Integer::sum) > budget.of(method).contexts()) {
      key = new Key(method, context, null, null);
    }
    Activation callee =
        activations.computeIfAbsent(key, unused -> new Activation(method, context, null, worklist));
    for (int at = 0; at < Math.min(arguments.size(), callee.arguments.size()); at++) {
      if (callee.arguments.get(at).addAll(arguments.get(at))) {
        callee.invalidate();
      }
    }
    callee.pooled = key.site() == null;
    if (depth < DEPTH_LIMIT && (!callee.pooled || callee.passes == 0)) {
      refresh(callee);
    }
    return callee;
  }

  private void refresh(Activation activation) {
    if (!activation.stale
        || activation.running
        || activation.passes == budget.of(activation.method()).passes()) {
      return;
    }
    activation.stale = false;
    activation.running = true;
    activation.passes++;
    depth++;
    Step step = new Step(this, activation);
    PathFacts facts = step.interpret(interpreter);
    depth--;
    activation.running = false;
    boolean changed = !facts.equals(activation.facts) || !step.threads.isLike(activation.threads);
    activation.facts = facts;
    activation.threads = step.threads;
    activation.events = List.copyOf(step.events);
    if (activation.result.addAll(step.result) || changed) {
      activation.callers.forEach(Activation::invalidate);
    }
  }
}
