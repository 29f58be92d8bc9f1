package io.optimist.stm.internal.checker.model;

import io.optimist.stm.internal.checker.flow.Activation;
import io.optimist.stm.internal.checker.flow.Solver;
import io.optimist.stm.internal.checker.heap.Heap;
import io.optimist.stm.internal.checker.program.Program;
import io.optimist.stm.internal.checker.program.Roles;
import java.util.List;
import java.util.Set;

/** The call graph and the heap of a whole program. */
public record Analysis(
    Program program, Roles roles, Heap heap, List<Activation> roots, Set<Activation> activations) {
  /** About how many activations there may be, which sets how finely contexts are told apart. */
  private static final int BUDGET = 20_000;

  private static final int MOST_CONTEXTS = 48;

  public static Analysis of(Program program, Roles roles) {
    int methods = program.inputs().stream().mapToInt(type -> type.methods().size()).sum();
    Heap heap = new Heap();
    Usage usage = new Usage(program, roles);
    Instances instances = new Instances(program, roles, heap);
    Interpreter interpreter = new Interpreter(program, roles, usage, instances);
    Solver solver =
        new Solver(
            heap, roles, Math.min(MOST_CONTEXTS, BUDGET / (methods + 1)), interpreter::execute);
    Set<Activation> activations =
        new EntryPoints(program, roles, usage, instances, solver).explore();
    return new Analysis(program, roles, heap, solver.roots(), activations);
  }
}
