package io.optimist.tests.jdk;

import static io.optimist.tests.harness.Transactions.seenBeforeRollback;
import static org.assertj.core.api.Assertions.assertThat;

import io.optimist.tests.harness.NeverIrrevocable;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.temporal.ChronoField;
import java.time.temporal.ChronoUnit;
import java.time.temporal.Temporal;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalField;
import java.time.temporal.TemporalUnit;
import java.time.temporal.ValueRange;
import java.util.Locale;
import org.junit.jupiter.api.Test;

/** A {@code DateTimeFormatter} is no value if it holds code of the user's. */
@NeverIrrevocable
class FormatterPartsIT {
  private static final LocalDate DAY = LocalDate.of(2024, 2, 29);

  /** The day of the month. It counts its uses. */
  private static final class CountedDay implements TemporalField {
    int uses;

    @Override
    public long getFrom(TemporalAccessor temporal) {
      uses++;
      return temporal.getLong(ChronoField.DAY_OF_MONTH);
    }

    @Override
    public TemporalUnit getBaseUnit() {
      return ChronoUnit.DAYS;
    }

    @Override
    public TemporalUnit getRangeUnit() {
      return ChronoUnit.MONTHS;
    }

    @Override
    public ValueRange range() {
      return ValueRange.of(0, 99);
    }

    @Override
    public boolean isDateBased() {
      return true;
    }

    @Override
    public boolean isTimeBased() {
      return false;
    }

    @Override
    public boolean isSupportedBy(TemporalAccessor temporal) {
      return temporal.isSupported(ChronoField.DAY_OF_MONTH);
    }

    @Override
    public ValueRange rangeRefinedBy(TemporalAccessor temporal) {
      return range();
    }

    @Override
    public <R extends Temporal> R adjustInto(R temporal, long value) {
      return ChronoField.DAY_OF_MONTH.adjustInto(temporal, value);
    }
  }

  private final CountedDay field = new CountedDay();
  private final DateTimeFormatter formatter =
      new DateTimeFormatterBuilder()
          .appendPattern("uuuu ")
          .optionalStart()
          .padNext(3)
          .appendValue(field)
          .toFormatter(Locale.US);

  @Test
  void writesOfAFieldAreUndone() throws Exception {
    assertThat(seenBeforeRollback(() -> formatter.format(DAY) + "," + DAY.format(formatter)))
        .isEqualTo("2024  29,2024  29");
    assertThat(field.uses).isZero();
  }
}
