package io.optimist.stm.internal.lab.schedules.report;

import io.optimist.stm.internal.lab.schedules.model.Run;

/** How well a policy dealt with a schedule, which depends on whether the schedule is correct. */
enum Grade {
  ACCEPTED("good", "accepted", "the schedule is correct, and the policy ran it"),
  RIGHTLY_REJECTED(
      "good", "rightly rejected", "the schedule is incorrect, and the policy stopped it"),
  REJECTED(
      "cautious", "rejected", "the schedule is correct, so this is safe but costs concurrency"),
  WRONGLY_ACCEPTED(
      "bad", "wrongly accepted", "the policy gave an incorrect result, which is a fault");

  final String cssClass;
  final String words;
  final String meaning;

  Grade(String cssClass, String words, String meaning) {
    this.cssClass = cssClass;
    this.words = words;
    this.meaning = meaning;
  }

  static Grade of(Findings.Named schedule, Run run) {
    if (run instanceof Run.Accepted) {
      return Findings.isWrong(run) ? WRONGLY_ACCEPTED : ACCEPTED;
    }
    return schedule.unprotected().verdict().isCorrect() ? REJECTED : RIGHTLY_REJECTED;
  }
}
