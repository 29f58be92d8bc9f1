package io.optimist.stm.internal.lab.output;

import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * A drawing under a title and a caption. Chart libraries measure text with AWT, which fails on a
 * server with no fonts.
 */
final class Svg {
  static final int WIDTH = 760;
  static final int MARGIN = 16;
  static final int LINE_HEIGHT = 18;

  private static final double CHARACTER_WIDTH = 6.8;
  private static final Pattern CAPTION_LINE = Pattern.compile("\\S.{0,110}(?=\\s|$)|\\S+");
  private static final List<String> COLOURS =
      List.of("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#555555");

  /** Where the space under the caption starts. */
  final int top;

  private final StringBuilder markup = new StringBuilder();

  Svg(String title, String caption) {
    add("<title>%s</title>", escape(title));
    add("<rect width=\"100%%\" height=\"100%%\" fill=\"white\"/>");
    add(
        "<text x=\"%d\" y=\"26\" font-size=\"16\" font-weight=\"bold\">%s</text>",
        MARGIN, escape(title));
    int y = 46;
    for (var line = CAPTION_LINE.matcher(caption); line.find(); y += LINE_HEIGHT) {
      text(MARGIN, y, "start", line.group());
    }
    top = y - 6;
  }

  /** Returns the colour of a series, from a palette that the colour-blind can tell apart. */
  static String colour(int index) {
    return COLOURS.get(index % COLOURS.size());
  }

  /** Returns a generous guess at the width of a text. */
  static double widthOf(String text) {
    return CHARACTER_WIDTH * text.length();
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
  void errorBar(double fromX, double fromY, double toX, double toY, String colour) {
    if (fromX == toX && fromY == toY) {
      return;
    }
    String cap = fromY == toY ? "m0 -3v6m0 -3" : "m-4 0h8m-4 0";
    add(
        "<path class=\"error\" d=\"M%.1f %.1f%sL%.1f %.1f%s\" stroke=\"%s\" fill=\"none\"/>",
        fromX, fromY, cap, toX, toY, cap, colour);
  }

  /** The anchor is start, middle or end. */
  void text(double x, double y, String anchor, String text) {
    add("<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\">%s</text>", x, y, anchor, escape(text));
  }

  /** Writes upwards, centred on a point. */
  void uprightText(double x, double y, String text) {
    add(
        "<text transform=\"translate(%.1f %.1f) rotate(-90)\" text-anchor=\"middle\">%s</text>",
        x, y, escape(text));
  }

  /** Returns the whole document. */
  String finish(int height) {
    return String.format(
        Locale.ROOT,
        """
        <svg xmlns="http://www.w3.org/2000/svg" width="%1$d" height="%2$d" viewBox="0 0 %1$d %2$d" \
        role="img" font-family="sans-serif" font-size="12">
        %3$s</svg>
        """,
        WIDTH,
        height,
        markup);
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private void add(String element, Object... values) {
    markup.append(String.format(Locale.ROOT, element, values)).append('\n');
  }

  private static String escape(String text) {
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
  }
}
