package io.optimist.stm.internal.checker.flow;

import io.optimist.stm.internal.checker.heap.Heap;
import io.optimist.stm.internal.checker.heap.HeapObject;
import io.optimist.stm.internal.checker.heap.Refs;
import io.optimist.stm.internal.checker.program.MethodInfo;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A method in one calling context, with what is known of it so far. */
public final class Activation implements Heap.Reader {
  private final MethodInfo method;
  private final Context context;
  private final Queue<Activation> worklist;

  /** What a root does in place of its method's code: it plays the caller. */
  final @Nullable Consumer<Step> driver;

  final List<Refs> arguments;
  final Refs result = new Refs();
  final Set<Activation> callers = new LinkedHashSet<>(4);
  final Map<Integer, Refs> values = new HashMap<>();
  final Map<Object, HeapObject> objects = new HashMap<>();
  List<Event> events = List.of();
  PathFacts facts = PathFacts.NONE;
  Threads threads = new Threads(false);

  /** Whether calls from anywhere share this activation. */
  boolean pooled;

  /** The parameters that a pooled one returns as they are, each to the caller that gave it. */
  final Set<Integer> returnedParameters = new TreeSet<>();

  int passes;
  boolean stale;
  boolean running;

  Activation(
      MethodInfo method,
      Context context,
      @Nullable Consumer<Step> driver,
      Queue<Activation> worklist) {
    this.method = method;
    this.context = context;
    this.driver = driver;
    this.worklist = worklist;
    arguments = Stream.generate(Refs::new).limit(method.parameters().size()).toList();
    invalidate();
  }

  public MethodInfo method() {
    return method;
  }

  public Context context() {
    return context;
  }

  public List<Event> events() {
    return events;
  }

  public boolean isRoot() {
    return driver != null;
  }

  /** Returns whether one call may run more than one transaction. */
  public boolean runsSeveralTransactions() {
    return facts.transactions() > 1;
  }

  @Override
  public void invalidate() {
    if (!stale) {
      stale = true;
      worklist.add(this);
    }
  }
}
