package io.optimist.stm.internal.benchmarks.report;

import java.util.List;
import java.util.Locale;

/** A titled drawing. A chart library would need AWT and its fonts, which servers often lack. */
final class Svg {
  static final int WIDTH = 760;
  static final String ERROR_BARS = "Error bars: one standard deviation.";

  private static final List<String> COLOURS =
      List.of("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#333333");

  private final StringBuilder markup = new StringBuilder();

  Svg(int height, String title, String subtitle) {
    add(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\""
            + " font-family=\"sans-serif\" font-size=\"12\">",
        WIDTH, height);
    rectangle(0, 0, WIDTH, height, "white");
    add("<text x=\"16\" y=\"26\" font-size=\"16\" font-weight=\"bold\">%s</text>", escape(title));
    text(16, 44, "start", subtitle);
  }

  /** Returns the colour of a series, from a palette that the colour-blind can tell apart. */
  static String colour(int index) {
    return COLOURS.get(index % COLOURS.size());
  }

  void rectangle(double x, double y, double width, double height, String colour) {
    add(
        "<rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\" fill=\"%s\"/>",
        x, y, width, height, colour);
  }

  void line(double fromX, double fromY, double toX, double toY, String colour, String dashes) {
    add(
        "<path d=\"M%.1f %.1fL%.1f %.1f\" stroke=\"%s\" stroke-width=\"2\" stroke-dasharray=\"%s\"/>",
        fromX, fromY, toX, toY, colour, dashes);
  }

  void dot(double x, double y, String colour) {
    add("<circle cx=\"%.1f\" cy=\"%.1f\" r=\"3\" fill=\"%s\"/>", x, y, colour);
  }

  /** Draws a level or upright line with a cap at each end, unless it has no length. */
  void errorBar(double fromX, double fromY, double toX, double toY) {
    if (fromX == toX && fromY == toY) {
      return;
    }
    String cap = fromY == toY ? "m0 -3v6m0 -3" : "m-3 0h6m-3 0";
    add(
        "<path class=\"error\" d=\"M%.1f %.1f%sL%.1f %.1f%s\" stroke=\"black\" fill=\"none\"/>",
        fromX, fromY, cap, toX, toY, cap);
  }

  /** Names the colours, in a line under the subtitle. */
  void legend(List<String> names, List<String> colours) {
    double x = 16;
    for (int index = 0; index < names.size(); index++) {
      rectangle(x, 56, 12, 12, colours.get(index));
      text(x + 17, 66, "start", names.get(index));
      x += 30 + 6.5 * names.get(index).length();
    }
  }

  /** The anchor is start, middle or end. */
  void text(double x, double y, String anchor, String text) {
    add("<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\">%s</text>", x, y, anchor, escape(text));
  }

  @Override
  public String toString() {
    return markup + "</svg>\n";
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private void add(String element, Object... values) {
    markup.append(String.format(Locale.ROOT, element, values)).append('\n');
  }

  private static String escape(String text) {
    return text.replace("&", "&amp;").replace("<", "&lt;");
  }
}
