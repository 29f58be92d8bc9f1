package io.optimist.stm.internal.benchmarks.workloads;

import io.optimist.stm.internal.lab.workload.Dice;
import io.optimist.stm.internal.lab.workload.PaddedLong;
import io.optimist.stm.internal.lab.workload.Worker;
import java.util.Optional;

/**
 * Long, mixed transactions: quotes and bookings that compare 48 offers each, cancellations and
 * price changes. Of the updates, half book, two fifths cancel and the rest change prices.
 */
public final class AgencyWorkload extends TalliedWorkload {
  private static final int LEGS = 3;
  private static final int OFFERS_PER_LEG = 16;

  private final Agency agency;
  private final int size;
  private final int updatePercent;

  /** The operations that are not updates are quotes. */
  public AgencyWorkload(Agency agency, int size, int updatePercent) {
    this.agency = agency;
    this.size = size;
    this.updatePercent = updatePercent;
  }

  @Override
  protected Worker newWorker(Dice dice, PaddedLong seatsHeld) {
    int[][] trip = new int[LEGS][OFFERS_PER_LEG];
    return () -> {
      for (int[] leg : trip) {
        for (int choice = 0; choice < leg.length; choice++) {
          leg[choice] = dice.roll(size);
        }
      }
      if (!dice.chance(updatePercent)) {
        return agency.affords(trip, LEGS * Agency.FIRST_PRICE / 2);
      }
      int kind = dice.roll(10);
      if (kind < 5) {
        seatsHeld.add(agency.book(dice.roll(size), trip));
      } else if (kind < 9) {
        seatsHeld.add(-agency.cancel(dice.roll(size)));
      } else {
        agency.reprice(trip[0], 1 + dice.roll(2 * Agency.FIRST_PRICE));
      }
      return true;
    };
  }

  @Override
  public Optional<String> check() {
    long[] held = new long[size];
    for (int customer = 0; customer < size; customer++) {
      agency.seatsOf(customer).forEach(offer -> held[offer]++);
    }
    long allHeld = 0;
    for (int offer = 0; offer < size; offer++) {
      long free = agency.freeSeats(offer);
      if (free < 0 || free + held[offer] != Agency.SEATS) {
        return Optional.of(
            "offer " + offer + " has " + free + " seats free and " + held[offer] + " booked");
      }
      allHeld += held[offer];
    }
    return expect("seats booked", total(), allHeld);
  }
}
