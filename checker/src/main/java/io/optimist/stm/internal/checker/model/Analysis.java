package io.optimist.stm.internal.checker.model;

import io.optimist.stm.internal.checker.flow.Activation;
import io.optimist.stm.internal.checker.flow.Budget;
import io.optimist.stm.internal.checker.flow.Solver;
import io.optimist.stm.internal.checker.heap.Heap;
import io.optimist.stm.internal.checker.program.Program;
import io.optimist.stm.internal.checker.program.Roles;
import java.util.List;
import java.util.Set;

/** The call graph and the heap of a whole program. */
public record Analysis(
    Program program, Roles roles, Heap heap, List<Activation> roots, Set<Activation> activations) {

  public static Analysis of(Program program, Roles roles) {

    Heap heap = new Heap();
    Usage usage = new Usage(program, roles);
    Instances instances = new Instances(program, roles, heap);
    Interpreter interpreter = new Interpreter(program, roles, usage, instances);
    Solver solver = new Solver(heap, roles, new Budget(program, roles), interpreter::execute);
    Set<Activation> activations =
        new EntryPoints(program, roles, usage, instances, solver).explore();
    return new Analysis(program, roles, heap, solver.roots(), activations);
  }
}
