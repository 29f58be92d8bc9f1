package io.optimist.stm.internal.lab.simulate.experiment;

import static org.assertj.core.api.Assertions.assertThat;

import io.optimist.stm.internal.lab.schedules.model.Operation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AnswersTest {
  private static final Operation INSERT = new Operation(Operation.Type.INSERT, 1);
  private static final Operation REMOVE = new Operation(Operation.Type.REMOVE, 1);
  private static final Operation CONTAINS = new Operation(Operation.Type.CONTAINS, 1);

  private final Answers answers = new Answers();

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void lookUpDuringAnInsertMayAnswerEitherWay(boolean found) {
    long insert = answers.called();
    answer(CONTAINS, found);
    answers.returned(insert, INSERT, true);

    assertThat(answers.fault()).isEmpty();
  }

  @Test
  void lookUpAfterAnInsertMustFindTheKey() {
    answer(INSERT, true);
    answer(CONTAINS, false);

    assertThat(answers.fault()).contains("contains(1) answered false, but the key was present");
  }

  @Test
  void twoOverlappingRemovesCannotBothSucceed() {
    answer(INSERT, true);
    long first = answers.called();
    answer(REMOVE, true);
    answers.returned(first, REMOVE, true);
    answer(CONTAINS, false);

    assertThat(answers.fault()).isPresent();
  }

  @Test
  void twoOverlappingInsertsCannotBothSucceed() {
    long first = answers.called();
    answer(INSERT, true);
    answers.returned(first, INSERT, true);
    answer(CONTAINS, true);

    assertThat(answers.fault()).isPresent();
  }

  @Test
  void keyMayComeBackWhileItsRemoveHasNotReturned() {
    answer(INSERT, true);
    long remove = answers.called();
    answer(INSERT, true);
    answers.returned(remove, REMOVE, true);
    answer(INSERT, false);

    assertThat(answers.fault()).isEmpty();
  }

  private void answer(Operation operation, boolean answer) {
    answers.returned(answers.called(), operation, answer);
  }
}
