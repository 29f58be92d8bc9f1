package io.optimist.stm.internal.lab.output;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.StringReader;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import javax.xml.xpath.XPathConstants;
import javax.xml.xpath.XPathFactory;
import org.junit.jupiter.api.Test;
import org.w3c.dom.NodeList;
import org.xml.sax.InputSource;

class ChartTest {
  @Test
  void barsAndTheirErrorsAreToScale() throws Exception {
    var chart = new BarChart("title", "caption", List.of("unused", "a"));
    chart.add("long", "a", new Figure(300));
    chart.add("short", "a", new Figure(100, 50));
    chart.add("failed", "a", new Figure(Double.NaN));
    String svg = chart.toSvg();

    List<Double> widths = numbers(svg, "//rect[@height='13.0']/@width");
    assertThat(widths).hasSize(2);
    assertThat(widths.get(0) / widths.get(1)).isCloseTo(3, within(0.01));
    List<String> errors = select(svg, "//path[@class='error']/@d");
    assertThat(errors).hasSize(1);
    List<Double> ends = ends(errors.get(0), 1);
    assertThat(ends.get(1) - ends.get(0)).isCloseTo(widths.get(1), within(0.2));
    assertThat(select(svg, "//text")).contains("a", "failed").doesNotContain("unused", "NaN");
  }

  @Test
  void pointsAndTheirErrorsAreToScale() throws Exception {
    var chart = new LineChart("title", "A simulation.", "commits");
    chart.add("a", 8, new Figure(400, 50));
    chart.add("a", 1, new Figure(100));
    chart.add("a", 2, new Figure(200));
    String svg = chart.toSvg();

    List<Double> x = numbers(svg, "//circle/@cx");
    List<Double> y = numbers(svg, "//circle/@cy");
    assertThat((x.get(2) - x.get(1)) / (x.get(1) - x.get(0))).isCloseTo(2, within(0.01));
    assertThat((y.get(1) - y.get(2)) / (y.get(0) - y.get(1))).isCloseTo(2, within(0.01));
    List<Double> ends = ends(select(svg, "//path[@class='error']/@d").get(0), 2);
    assertThat(ends.get(0) - ends.get(1)).isCloseTo(y.get(0) - y.get(1), within(0.2));
    assertThat(select(svg, "//text")).contains("A simulation.", "commits", "a", "1", "2", "8");
  }

  @Test
  void aLoneZeroAndMarkupInANameAreDrawn() throws Exception {
    var chart = new LineChart("<&>", "word ".repeat(40), "unit");
    chart.add("]]>", 4, new Figure(0));
    String svg = chart.toSvg();

    assertThat(svg).doesNotContain("NaN", "Infinity");
    assertThat(select(svg, "//text")).contains("<&>", "]]>");
    assertThat(select(svg, "//text[starts-with(., 'word')]")).hasSize(2);
  }

  /** Returns the first or second coordinate of each end of a path. */
  private static List<Double> ends(String path, int coordinate) {
    return Pattern.compile("[ML]([\\d.]+) ([\\d.]+)")
        .matcher(path)
        .results()
        .map(end -> Double.valueOf(end.group(coordinate)))
        .toList();
  }

  private static List<Double> numbers(String svg, String path) throws Exception {
    return select(svg, path).stream().map(Double::valueOf).toList();
  }

  private static List<String> select(String svg, String path) throws Exception {
    var source = new InputSource(new StringReader(svg.replaceFirst("xmlns=\".*?\"", "")));
    var nodes =
        (NodeList)
            XPathFactory.newInstance().newXPath().evaluate(path, source, XPathConstants.NODESET);
    return IntStream.range(0, nodes.getLength())
        .mapToObj(index -> nodes.item(index).getTextContent())
        .toList();
  }
}
