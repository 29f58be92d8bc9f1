package io.optimist.stm.internal.lab.simulate.machine;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class LineTest {
  private static final long FIRST = 1;
  private static final long SECOND = 2;
  private static final long THIRD = 4;
  private static final long ALL = FIRST | SECOND | THIRD;
  private static final long TRANSFER = 40;

  private final Line line = new Line();

  @Test
  void newObjectIsOnlyInItsMakersCache() {
    assertThat(line.mayWrite(FIRST)).isTrue();
    assertThat(line.mayRead(SECOND, ALL)).isFalse();
  }

  @Test
  void writersTakeTurns() {
    assertThat(line.take(FIRST, 100, TRANSFER)).isEqualTo(140);
    assertThat(line.take(SECOND, 110, TRANSFER)).isEqualTo(180);
    assertThat(line.mayRead(FIRST, ALL)).isFalse();
  }

  @Test
  void readersWaitForTheWriterButNotForEachOther() {
    line.take(FIRST, 100, TRANSFER);

    assertThat(line.share(SECOND, 110, TRANSFER)).isEqualTo(180);
    assertThat(line.share(THIRD, 110, TRANSFER)).isEqualTo(180);
    assertThat(line.mayRead(FIRST, ALL)).isTrue();
    assertThat(line.mayWrite(FIRST)).isFalse();
  }
}
