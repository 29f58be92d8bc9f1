package io.optimist.stm.internal.benchmarks.applications;

import io.optimist.stm.Atomic;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;

/**
 * A square circuit board of two layers, on which wires are laid by Lee's algorithm. Cells are
 * numbered by layer, then row, then column.
 */
final class Board {
  static final int FREE = 0;

  private static final int LAYERS = 2;
  private static final int DIRECTIONS = 5;
  private static final int OFF_BOARD = -1;

  /** A connection to make between two pins. Its number is positive. */
  record Wire(int number, int from, int to) {}

  private final int side;
  private final int[] owners;

  /** Starts with only the wires' pins taken. */
  Board(int side, List<Wire> wires) {
    this.side = side;
    owners = new int[LAYERS * side * side];
    for (Wire wire : wires) {
      owners[wire.from()] = wire.number();
      owners[wire.to()] = wire.number();
    }
  }

  /** Lays the wire on a shortest free path, and returns its cells: none if there is no path. */
  @Atomic
  List<Integer> route(Wire wire) {
    int[] distances = expand(wire);
    if (distances[wire.from()] == 0) {
      return List.of();
    }
    List<Integer> path = traceBack(wire, distances);
    for (int cell : path) {
      owners[cell] = wire.number();
    }
    return path;
  }

  int ownerOf(int cell) {
    return owners[cell];
  }

  boolean adjoin(int cell, int other) {
    for (int direction = 0; direction < DIRECTIONS; direction++) {
      if (neighbour(cell, direction) == other) {
        return true;
      }
    }
    return false;
  }

  /** Spreads a wave from the wire's end, numbered from 1, until it reaches the wire's start. */
  private int[] expand(Wire wire) {
    int[] distances = new int[owners.length];
    Queue<Integer> front = new ArrayDeque<>();
    distances[wire.to()] = 1;
    front.add(wire.to());
    while (!front.isEmpty() && distances[wire.from()] == 0) {
      int cell = front.remove();
      for (int direction = 0; direction < DIRECTIONS; direction++) {
        int next = neighbour(cell, direction);
        if (next != OFF_BOARD
            && distances[next] == 0
            && (owners[next] == FREE || next == wire.from())) {
          distances[next] = distances[cell] + 1;
          front.add(next);
        }
      }
    }
    return distances;
  }

  private List<Integer> traceBack(Wire wire, int[] distances) {
    List<Integer> path = new ArrayList<>();
    int cell = wire.from();
    path.add(cell);
    while (cell != wire.to()) {
      cell = closerNeighbour(cell, distances);
      path.add(cell);
    }
    return path;
  }

  private int closerNeighbour(int cell, int[] distances) {
    for (int direction = 0; direction < DIRECTIONS; direction++) {
      int next = neighbour(cell, direction);
      if (next != OFF_BOARD && distances[next] == distances[cell] - 1) {
        return next;
      }
    }
    throw new IllegalStateException("the wave never reached cell " + cell);
  }

  /** The directions are west, east, north, south and through to the other layer. */
  private int neighbour(int cell, int direction) {
    int area = side * side;
    return switch (direction) {
      case 0 -> cell % side > 0 ? cell - 1 : OFF_BOARD;
      case 1 -> cell % side < side - 1 ? cell + 1 : OFF_BOARD;
      case 2 -> cell % area >= side ? cell - side : OFF_BOARD;
      case 3 -> cell % area < area - side ? cell + side : OFF_BOARD;
      default -> cell < area ? cell + area : cell - area;
    };
  }
}
