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

  public final Treatment treatment;

  /** Set for a rule that gives a trait, whose treatment then means nothing. */
  public final @Nullable Trait trait;

  /** For a model: the simple name of the class that holds the stand-ins. */
  final String modelClass;

  private final String classes;
  private final List<String> methods = new ArrayList<>();

  private Rule(String head, String classes) {
    int colon = head.indexOf(':');
    String name =
        (colon < 0 ? head : head.substring(0, colon)).replace('-', '_').toUpperCase(Locale.ROOT);
    trait = name.startsWith("@") ? Trait.valueOf(name.substring(1)) : null;
    treatment = trait == null ? Treatment.valueOf(name) : Treatment.OPAQUE;
    modelClass = head.substring(colon + 1);
    this.classes = classes;
  }

  public static List<Rule> readAll() {
    List<Rule> rules = new ArrayList<>();
    for (StringTokenizer lines = new StringTokenizer(text(), "\r\n"); lines.hasMoreTokens(); ) {
      String line = lines.nextToken();
      StringTokenizer words = new StringTokenizer(line);
      if (line.startsWith("#") || !words.hasMoreTokens()) {
        continue;
      }
      if (!line.startsWith(" ")) {
        rules.add(new Rule(words.nextToken(), words.nextToken()));
      }
      while (words.hasMoreTokens()) {
        rules.get(rules.size() - 1).methods.add(words.nextToken());
      }
    }
    return rules;
  }

  public boolean coversClass(String binaryName) {
    if (classes.endsWith("**")) {
      return binaryName.regionMatches(0, classes, 0, classes.length() - 2);
    }
    return binaryName.lastIndexOf('.') == classes.lastIndexOf('.')
        && Wildcards.match(classes, binaryName);
  }

  public boolean coversWholeClass() {
    return methods.isEmpty();
  }

  public boolean coversMethod(String name, String descriptor) {
    for (String method : methods) {
      if (Wildcards.match(method, method.indexOf('(') < 0 ? name : name + descriptor)) {
        return true;
      }
    }
    return methods.isEmpty();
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
