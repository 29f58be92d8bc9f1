package io.optimist.tests.differential;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.ZonedDateTime;
import java.util.Calendar;
import java.util.Date;
import java.util.Formatter;
import java.util.Locale;

/** Gives each conversion of {@code Formatter} arguments that suit it, which chance would not. */
public final class Formats {
  public String whole(Locale locale, long value, BigInteger large) {
    return new Formatter(locale)
        .format("%d %<,12d %<(d %<x %<#o %+,d %<X", value, large)
        .toString();
  }

  public String real(Locale locale, double value, BigDecimal exact) {
    return new Formatter(locale)
        .format("%f %<,.3f %<e %<10.2g %<a %,.2f %<e %<g", value, exact)
        .toString();
  }

  public String text(Locale locale, CharSequence text, char letter) {
    return String.format(locale, "%s %<-8S %<.2s %<b %c", text, letter);
  }

  public String date(Locale locale, Date date, Calendar calendar, ZonedDateTime moment) {
    return String.format(locale, "%tF %<tT %tc %<tj %tB %<tZ %<tN", date, calendar, moment);
  }
}
