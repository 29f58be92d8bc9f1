package io.optimist.stm.internal.benchmarks.applications;

import static org.assertj.core.api.Assertions.assertThat;

import io.optimist.stm.internal.benchmarks.applications.Board.Wire;
import io.optimist.stm.internal.benchmarks.applications.RouterWorkload.Layout;
import io.optimist.stm.internal.benchmarks.workloads.Guard;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

class RouterTest {
  private final RouterWorkload router = new RouterWorkload(new Guard.None(), 20, 1);

  @Test
  void aWireCrossesAnotherOnTheSecondLayer() {
    Wire across = new Wire(1, 3, 5);
    Wire down = new Wire(2, 1, 7);
    Board board = new Board(3, List.of(across, down));
    assertThat(board.route(across)).containsExactly(3, 4, 5);
    assertThat(board.route(down)).containsExactly(1, 10, 13, 16, 7);
  }

  @Test
  void aWireThatIsWalledInGetsNoPath() {
    Wire walledIn = new Wire(1, 0, 8);
    Board board = new Board(3, List.of(walledIn, new Wire(2, 1, 3), new Wire(3, 9, 10)));
    assertThat(board.route(walledIn)).isEmpty();
    assertThat(board.ownerOf(4)).isEqualTo(Board.FREE);
  }

  @Test
  void theSeededBoardIsRoutedTheSameEachTime() {
    Layout layout = router.run();
    assertThat(layout.paths().values()).hasSize(20).noneMatch(List::isEmpty);
    assertThat(router.problemWith(layout)).isEmpty();
    assertThat(new RouterWorkload(new Guard.None(), 20, 1).run().paths()).isEqualTo(layout.paths());
  }

  @Test
  void theCheckNoticesABadPath() {
    assertThat(problemAfter(path -> path.remove(1))).isEqualTo("wire 1 has a gap");
    assertThat(problemAfter(path -> path.remove(0))).isEqualTo("wire 1 misses a pin");
    assertThat(problemAfter(List::clear)).isEqualTo("wire 1 was left out");
  }

  @Test
  void theCheckNoticesACellTakenTwice() {
    Layout layout = router.run();
    List<Integer> path = layout.paths().get(firstWire(layout));
    layout.board().route(new Wire(99, path.get(1), path.get(2)));
    assertThat(router.problemWith(layout))
        .hasValue("wire 1 runs through a cell that is not its own");
  }

  private String problemAfter(Consumer<List<Integer>> damage) {
    Layout layout = router.run();
    List<Integer> path = new ArrayList<>(layout.paths().get(firstWire(layout)));
    damage.accept(path);
    layout.paths().put(firstWire(layout), path);
    return router.problemWith(layout).orElse("none");
  }

  private static Wire firstWire(Layout layout) {
    return layout.paths().keySet().stream()
        .filter(wire -> wire.number() == 1)
        .findAny()
        .orElseThrow();
  }
}
