package io.optimist.stm.internal.benchmarks.workloads;

import io.optimist.stm.internal.lab.workload.Dice;
import io.optimist.stm.internal.lab.workload.PaddedLong;
import io.optimist.stm.internal.lab.workload.Worker;
import java.util.Optional;

/** Transfers between random accounts, and audits, every one of which must find all the money. */
public final class BankWorkload extends TalliedWorkload {
  private static final int LARGEST_AMOUNT = 10;

  private final Bank bank;
  private final int size;
  private final int transferPercent;

  /** The operations that are not transfers are audits. */
  public BankWorkload(Bank bank, int size, int transferPercent) {
    this.bank = bank;
    this.size = size;
    this.transferPercent = transferPercent;
  }

  @Override
  protected Worker newWorker(Dice dice, PaddedLong wrongAudits) {
    return () -> {
      if (dice.chance(transferPercent)) {
        return bank.transfer(dice.roll(size), dice.roll(size), 1 + dice.roll(LARGEST_AMOUNT));
      }
      boolean right = bank.audit() == size * Bank.OPENING_BALANCE;
      wrongAudits.add(right ? 0 : 1);
      return right;
    };
  }

  @Override
  public Optional<String> check() {
    return expect("money in the bank", size * Bank.OPENING_BALANCE, bank.audit())
        .or(() -> expect("wrong audits", 0, total()));
  }
}
