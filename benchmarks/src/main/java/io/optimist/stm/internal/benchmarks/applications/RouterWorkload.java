package io.optimist.stm.internal.benchmarks.applications;

import io.optimist.stm.internal.benchmarks.applications.Board.Wire;
import io.optimist.stm.internal.benchmarks.workloads.Guard;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;

/** Routes seeded wires on an empty {@link Board}. Each thread takes the next wire in turn. */
public final class RouterWorkload extends Application<RouterWorkload.Layout> {
  private static final int CELLS_PER_WIRE = 200;

  /** How many rows, and how many columns, a wire's pins may be apart. */
  private static final int REACH = 25;

  /** A routed board, and the cells of each wire. */
  record Layout(Board board, Map<Wire, List<Integer>> paths) {}

  private final Guard guard;
  private final int threads;
  private final int side;
  private final List<Wire> wires = new ArrayList<>();

  /** Places the pins of that many wires, on a board whose area grows with their number. */
  public RouterWorkload(Guard guard, int size, int threads) {
    this.guard = guard;
    this.threads = threads;
    side = (int) Math.ceil(Math.sqrt((double) CELLS_PER_WIRE * size));
    Random random = new Random(1);
    Set<Integer> pins = new HashSet<>();
    while (wires.size() < size) {
      int from = random.nextInt(side * side);
      int to = near(from / side, random) * side + near(from % side, random);
      if (from != to && !pins.contains(from) && pins.add(to)) {
        pins.add(from);
        wires.add(new Wire(wires.size() + 1, from, to));
      }
    }
  }

  @Override
  Layout run() {
    Board board = new Board(side, wires);
    Map<Wire, List<Integer>> paths = new ConcurrentHashMap<>();
    AtomicInteger taken = new AtomicInteger();
    Team.run(
        threads,
        thread -> {
          for (int next = taken.getAndIncrement();
              next < wires.size();
              next = taken.getAndIncrement()) {
            Wire wire = wires.get(next);
            paths.put(wire, guard.update(() -> board.route(wire)));
          }
        });
    return new Layout(board, paths);
  }

  /** The paths depend on the threads' timing, so the check is of what holds for any order. */
  @Override
  Optional<String> problemWith(Layout layout) {
    return wires.stream()
        .flatMap(
            wire ->
                faultOf(wire, layout).map(fault -> "wire " + wire.number() + " " + fault).stream())
        .findFirst();
  }

  private static Optional<String> faultOf(Wire wire, Layout layout) {
    Board board = layout.board();
    List<Integer> path = layout.paths().getOrDefault(wire, List.of());
    if (path.isEmpty()) {
      // A board only fills up, so a wire that had no path has none now.
      return board.route(wire).isEmpty() ? Optional.empty() : Optional.of("was left out");
    }
    if (path.get(0) != wire.from() || path.get(path.size() - 1) != wire.to()) {
      return Optional.of("misses a pin");
    }
    for (int index = 0; index < path.size(); index++) {
      if (board.ownerOf(path.get(index)) != wire.number()) {
        return Optional.of("runs through a cell that is not its own");
      }
      if (index > 0 && !board.adjoin(path.get(index - 1), path.get(index))) {
        return Optional.of("has a gap");
      }
    }
    return Optional.empty();
  }

  private int near(int coordinate, Random random) {
    return random.nextInt(Math.max(0, coordinate - REACH), Math.min(side, coordinate + REACH + 1));
  }
}
