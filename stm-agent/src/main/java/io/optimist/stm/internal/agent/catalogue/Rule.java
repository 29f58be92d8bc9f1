package io.optimist.stm.internal.agent.catalogue;

import io.optimist.stm.internal.agent.config.Wildcards;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.StringTokenizer;
import org.jspecify.annotations.Nullable;

/** One line of the catalogue, whose own header gives the format. The checker reads it too. */
public final class Rule {
  private static final String RESOURCE = "catalogue.txt";
  private static final int ANY_PACKAGE = -2;

  public final Treatment treatment;

  /** Set for a rule that gives a trait, whose treatment then means nothing. */
  public final @Nullable Trait trait;

  /** For a model: the simple name of the class that holds the stand-ins. */
  final String modelClass;

  private final String classes;

  /** Where the package ends in {@link #classes}. Comparing that rules most classes out. */
  private final int lastDot;

  /** The rest of the rule's lines. Few rules are ever used, and every JVM reads them all. */
  private String methodList;

  private volatile @Nullable List<String> methods;

  private Rule(String line) {
    int space = line.indexOf(' ');
    int end = line.indexOf(' ', space + 1);
    String head = line.substring(0, space);
    int colon = head.indexOf(':');
    String name =
        (colon < 0 ? head : head.substring(0, colon)).replace('-', '_').toUpperCase(Locale.ROOT);
    trait = name.startsWith("@") ? Trait.valueOf(name.substring(1)) : null;
    treatment = trait == null ? Treatment.valueOf(name) : Treatment.OPAQUE;
    modelClass = head.substring(colon + 1);
    classes = line.substring(space + 1, end < 0 ? line.length() : end);
    lastDot = classes.endsWith("**") ? ANY_PACKAGE : classes.lastIndexOf('.');
    methodList = end < 0 ? "" : line.substring(end);
  }

  public static List<Rule> readAll() {
    List<Rule> rules = new ArrayList<>();
    String text = text();
    for (int start = 0, end; (end = text.indexOf('\n', start)) >= 0; start = end + 1) {
      char first = text.charAt(start);
      if (first == ' ') {
        rules.get(rules.size() - 1).methodList += text.substring(start, end);
      } else if (first > ' ' && first != '#') {
        rules.add(new Rule(text.substring(start, end).trim()));
      }
    }
    return rules;
  }

  /** Returns those of the rules that cover a class, in their order. */
  public static List<Rule> covering(String binaryName, List<Rule> rules) {
    int dot = binaryName.lastIndexOf('.');
    List<Rule> covering = new ArrayList<>();
    for (Rule rule : rules) {
      if (rule.lastDot == ANY_PACKAGE
          ? binaryName.regionMatches(0, rule.classes, 0, rule.classes.length() - 2)
          : rule.lastDot == dot && Wildcards.match(rule.classes, binaryName)) {
        covering.add(rule);
      }
    }
    return covering;
  }

  public boolean coversWholeClass() {
    return methodList.isEmpty();
  }

  public boolean coversMethod(String name, String descriptor) {
    for (String method : methods()) {
      if (Wildcards.match(method, method.indexOf('(') < 0 ? name : name + descriptor)) {
        return true;
      }
    }
    return coversWholeClass();
  }

  private List<String> methods() {
    List<String> known = methods;
    if (known == null) {
      known = new ArrayList<>();
      for (StringTokenizer words = new StringTokenizer(methodList); words.hasMoreTokens(); ) {
        known.add(words.nextToken());
      }
      methods = known;
    }
    return known;
  }

  private static String text() {
    String path = Rule.class.getPackageName().replace('.', '/') + "/" + RESOURCE;
    try (InputStream stream = open(path)) {
      return new String(stream.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A jar that joined the boot class path late offers its resources only as an ordinary one. */
  private static InputStream open(String path) throws IOException {
    InputStream stream = Rule.class.getModule().getResourceAsStream(path);
    return stream != null
        ? stream
        : Objects.requireNonNull(ClassLoader.getSystemResourceAsStream(path), path);
  }
}
