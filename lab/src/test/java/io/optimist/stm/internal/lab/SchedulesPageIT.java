package io.optimist.stm.internal.lab;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.openqa.selenium.By;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;

/** The page of {@code --html}, as a browser lays it out and paints it. */
@Execution(ExecutionMode.SAME_THREAD)
class SchedulesPageIT {
  private static final Path PAPER =
      Path.of("src/main/resources/io/optimist/stm/internal/lab/schedules/file");

  /** Returns the start of each element that is wider than its room. */
  private static final String OVERFLOWING =
      """
      document.querySelectorAll('details').forEach(each => each.open = true);
      return [...document.querySelectorAll('html, .scroll, pre, td')]
          .filter(each => each.scrollWidth > each.clientWidth + 1)
          .map(each => each.outerHTML.slice(0, 80));
      """;

  @TempDir static Path folder;
  private static ChromeDriver browser;

  @BeforeAll
  static void openThePage() throws Exception {
    browser = Browser.start(Files.createDirectory(folder.resolve("profile")));
    String options = "--all --keys 1 --triples 0 --policy progressive,hand-over-hand,unprotected";
    var arguments = new ArrayList<>(List.of(("schedules --html page.html " + options).split(" ")));
    for (String name : List.of("sigma0", "sigma-prime")) {
      arguments.add(PAPER.resolve(name + ".schedule").toAbsolutePath().toString());
    }
    Outcome outcome = Outcome.ofStm(folder, "", arguments.toArray(String[]::new));
    assertThat(folder.resolve("page.html")).as(outcome.err()).exists();
    browser.get(folder.resolve("page.html").toUri().toString());
  }

  @AfterAll
  static void closeTheBrowser() {
    if (browser != null) {
      browser.quit();
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {360, 800, 1280, 1920})
  void nothingIsCutOff(int width) {
    Browser.resize(browser, width);

    assertThat(browser.executeScript("return innerWidth")).isEqualTo((long) width);
    assertThat(browser.executeScript(OVERFLOWING)).isEqualTo(List.of());
    WebElement last = all(".timeline").get(0).findElement(By.cssSelector("tbody tr:last-child"));
    assertThat(last.getText()).startsWith("19").contains("respond true");
    assertThat(last.getRect().getX() + last.getRect().getWidth()).isLessThanOrEqualTo(width);
  }

  @Test
  void onlyAnIncorrectScheduleThatWasAcceptedIsRed() {
    assertThat(all(".summary td"))
        .extracting(cell -> cell.getText() + ": " + hue(cell))
        .containsExactly(
            "rejected: grey",
            "accepted: green",
            "accepted: green",
            "rightly rejected: green",
            "rightly rejected: green",
            "wrongly accepted: red");
    assertThat(all("dd"))
        .extracting(SchedulesPageIT::hue)
        .containsExactly("grey", "green", "green", "green", "green", "red");
    assertThat(all(".refused")).isNotEmpty().extracting(SchedulesPageIT::hue).containsOnly("grey");
  }

  @Test
  void aRejectionIsNamedAtItsStep() {
    Browser.resize(browser, 1280);
    WebElement row = browser.findElement(By.cssSelector(".timeline tbody tr:nth-child(18)"));
    assertThat(row.getText()).containsSubsequence("18", "read X4.next", "progressive");
  }

  private static List<WebElement> all(String selector) {
    return browser.findElements(By.cssSelector(selector));
  }

  private static String hue(WebElement element) {
    List<Integer> rgb =
        Pattern.compile("\\d+")
            .matcher(element.getCssValue("color"))
            .results()
            .map(number -> Integer.valueOf(number.group()))
            .toList();
    int redOverGreen = rgb.get(0) - rgb.get(1);
    return redOverGreen > 50 ? "red" : redOverGreen < -50 ? "green" : "grey";
  }
}
