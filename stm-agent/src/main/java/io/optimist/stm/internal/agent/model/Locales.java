package io.optimist.stm.internal.agent.model;

import java.text.Collator;
import java.text.SimpleDateFormat;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.ResourceBundle.Control;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Fills the JDK's caches of prototypes from untracked code, so that a twin only reads them. */
public final class Locales {
  private static final Set<Locale> WITH_DATE_FORMAT = ConcurrentHashMap.newKeySet();

  private Locales() {}

  /** Fills the cache that {@code owner} keeps. The collector may empty that of collators again. */
  public static void fillCache(Class<?> owner, @Nullable Locale locale) {
    if (locale == null) {
      return;
    }
    if (owner == Collator.class) {
      var unused = Collator.getInstance(locale);
    } else if (!WITH_DATE_FORMAT.contains(locale)) {
      var unused = new SimpleDateFormat("", locale);
      WITH_DATE_FORMAT.add(locale);
    }
  }

  /** This is twinned. The original takes the monitor of its class, which guards nothing. */
  public static Collator getInstance() {
    return Collator.getInstance(Locale.getDefault());
  }

  /** This is twinned too, so that the list is the transaction's own. */
  public static List<Object> getCandidateLocales(Control control, String bundle, Locale locale) {
    return new ArrayList<>(Arrays.asList(candidatesFor(bundle, locale)));
  }

  private static Object[] candidatesFor(String bundle, Locale locale) {
    return Control.getControl(Control.FORMAT_DEFAULT).getCandidateLocales(bundle, locale).toArray();
  }
}
