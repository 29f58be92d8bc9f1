package io.optimist.stm.internal.agent.config;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The {@code stm.*} system properties, overridden by the agent's arguments. */
public final class Settings {
  static final String PREFIX = "stm.";
  static final List<String> NAMES =
      List.of(
          "policy",
          "atomic",
          "annotations",
          "untracked",
          "report",
          "rerun",
          "application",
          "libraries",
          "fastPath");
  private static final List<String> FLAGS = List.of("report", "rerun");
  private static final List<String> LISTS =
      List.of("atomic", "annotations", "untracked", "application", "libraries");

  private static volatile Settings current = new Settings(Map.of());

  private final Map<String, String> values;
  private final Markers markers;
  private final boolean report;
  private final boolean rerun;
  private final List<String> applicationPrefixes;
  private final List<String> libraryPrefixes;

  Settings(Map<String, String> values) {
    this.values = values;
    this.markers = new Markers(list("atomic"), list("annotations"), list("untracked"));
    this.report = flag("report");
    this.rerun = flag("rerun");
    this.applicationPrefixes = prefixes("application");
    this.libraryPrefixes = prefixes("libraries");
  }

  /** Reads the settings and makes them the current ones. */
  public static Settings read(@Nullable String arguments) {
    Map<String, String> values = new HashMap<>();
    for (String name : NAMES) {
      String value = System.getProperty(PREFIX + name);
      if (value != null) {
        values.put(name, value.strip());
      }
    }
    values.putAll(parse(arguments));
    current = new Settings(values);
    return current;
  }

  public static Settings current() {
    return current;
  }

  /** Returns the policy's name as the user gave it; empty for the default. */
  public String policy() {
    return values.getOrDefault("policy", "");
  }

  /** Returns the setting as the user gave it. */
  public String fastPath() {
    return values.getOrDefault("fastPath", "auto");
  }

  public Markers markers() {
    return markers;
  }

  public boolean report() {
    return report;
  }

  public boolean rerun() {
    return rerun;
  }

  /** Returns the packages and classes that the user has declared the application's. */
  public List<String> applicationPrefixes() {
    return applicationPrefixes;
  }

  public List<String> libraryPrefixes() {
    return libraryPrefixes;
  }

  /** Accepts the arguments of an agent given a second time only if they change nothing. */
  public void requireAgreementWith(@Nullable String arguments) {
    for (Map.Entry<String, String> again : parse(arguments).entrySet()) {
      if (!again.getValue().equalsIgnoreCase(values.get(again.getKey()))) {
        throw new BadSettingException(
            "the agent is given twice, with different values for '"
                + again.getKey()
                + "'. Give it once");
      }
    }
  }

  /** Parses {@code name=value,name=value}, where a list's value may hold commas itself. */
  static Map<String, String> parse(@Nullable String arguments) {
    Map<String, String> values = new HashMap<>();
    String openList = null;
    for (String item : items(arguments == null ? "" : arguments)) {
      int equals = item.indexOf('=');
      String written = equals < 0 ? item : item.substring(0, equals).strip();
      String name = written.toLowerCase(Locale.ROOT);
      name = spelled(name.startsWith(PREFIX) ? name.substring(PREFIX.length()) : name);
      if (NAMES.contains(name) && (equals >= 0 || FLAGS.contains(name))) {
        String value = equals < 0 ? "" : item.substring(equals + 1).strip();
        openList = LISTS.contains(name) ? name : null;
        values.put(
            name,
            openList != null && values.containsKey(name) ? values.get(name) + "," + value : value);
      } else if (equals < 0 && openList != null) {
        values.put(openList, values.get(openList) + "," + item);
      } else {
        throw new BadSettingException(
            (NAMES.contains(name) ? "no value for the" : "unknown")
                + " agent argument '"
                + written
                + "'. Arguments are name=value, separated by commas; the names are "
                + String.join(", ", NAMES));
      }
    }
    return values;
  }

  private static String spelled(String lowerCase) {
    for (String name : NAMES) {
      if (name.equalsIgnoreCase(lowerCase)) {
        return name;
      }
    }
    return lowerCase;
  }

  private List<String> list(String name) {
    return items(values.getOrDefault(name, ""));
  }

  private List<String> prefixes(String name) {
    List<String> prefixes = list(name);
    for (String prefix : prefixes) {
      if (!MemberPattern.isDottedName(prefix, "")) {
        throw new BadSettingException(
            "malformed "
                + PREFIX
                + name
                + " entry '"
                + prefix
                + "'. Write the name of a package or a class, with no wildcard, for example com.example.billing");
      }
    }
    return prefixes;
  }

  private boolean flag(String name) {
    String value = values.getOrDefault(name, "false");
    if (value.isEmpty() || value.equalsIgnoreCase("true")) {
      return true;
    }
    if (value.equalsIgnoreCase("false")) {
      return false;
    }
    throw new BadSettingException(PREFIX + name + " is true or false, not '" + value + "'");
  }

  private static List<String> items(String commaSeparated) {
    List<String> items = new ArrayList<>();
    for (String item : commaSeparated.split(",", -1)) {
      if (!item.isBlank()) {
        items.add(item.strip());
      }
    }
    return items;
  }
}
