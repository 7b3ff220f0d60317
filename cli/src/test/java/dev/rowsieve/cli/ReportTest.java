package dev.rowsieve.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowsieve.testing.NumPy;
import dev.rowsieve.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReportTest {
  private static final String SCRIPT = "<script>console.error(1)</script>";
  private static final String IMAGE = "\"'><img src=probe onerror=alert(1)>";

  @TempDir Path folder;

  private String page(String result) throws IOException {
    return Files.readString(folder.resolve(result).resolve("report.html"));
  }

  @Test
  void theBrowserFindsNoErrorNoRequestAndUsersTextAsText() throws Exception {
    Optional<Path> browser =
        Stream.of("chromium", "chromium-browser", "google-chrome")
            .map(name -> Path.of("/usr/bin", name))
            .filter(Files::isExecutable)
            .findFirst();
    SharedData.need(browser.isPresent(), "no Chromium was found");
    StringBuilder text =
        new StringBuilder(SCRIPT + ",\"" + IMAGE.replace("\"", "\"\"") + "\",=1+1,d,id\n");
    SplittableRandom random = new SplittableRandom(1);
    for (int row = 0; row < 300; row++) {
      for (int column = 0; column < 4; column++) {
        text.append(row % 7 + (row == 5 ? 90 : 0.1) * random.nextGaussian()).append(',');
      }
      text.append(SCRIPT).append('\n');
    }
    Files.createDirectory(folder.resolve("in"));
    Files.writeString(folder.resolve("in/<script>'.csv"), text);
    Files.writeString(folder.resolve("in/\"=1+1.csv"), text);
    Outcome.of(
            folder, "fit @in/<script>'.csv @in/\"=1+1.csv --id id -k 1 --image-shape 2x2 -o @out")
        .assertDone();
    // The control shows that the browser's log would tell of a script and of a request.
    Files.writeString(
        folder.resolve("control.html"),
        SCRIPT
            + "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'\"><img src=probe>");
    assertThat(open(browser.get(), "control.html").log).contains("CONSOLE", "probe");

    Loaded loaded = open(browser.get(), "out/report.html");
    assertThat(loaded.log).doesNotContain("CONSOLE");
    assertThat(loaded.dom)
        .contains(
            "default-src 'none'",
            "&lt;script&gt;console.error(1)&lt;/script&gt;",
            "\"'&gt;&lt;img src=probe",
            "<bdi>=1+1</bdi>",
            "&lt;script&gt;'.csv")
        .doesNotContain("<script", "<img src=probe");
    assertThat(
            Pattern.compile("<\\w+ [^>]*\\b(?:src|href)=\"(.{5})")
                .matcher(loaded.dom)
                .results()
                .map(found -> found.group(1)))
        .isNotEmpty()
        .containsOnly("data:");
  }

  /// The page's policy forbids every request, and the log tells of any that was tried.
  private record Loaded(String dom, String log) {}

  private Loaded open(Path browser, String page) throws Exception {
    Path log = folder.resolve("browser.log");
    Process process =
        new ProcessBuilder(
                browser.toString(),
                "--headless",
                "--no-sandbox",
                "--disable-gpu",
                "--disable-background-networking",
                "--disable-component-update",
                "--host-resolver-rules=MAP * ~NOTFOUND",
                "--user-data-dir=" + folder.resolve("profile"),
                "--enable-logging=stderr",
                "--timeout=20000",
                "--dump-dom",
                folder.resolve(page).toUri().toString())
            .redirectError(log.toFile())
            .start();
    String dom = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).isZero();
    return new Loaded(dom, Files.readString(log, ISO_8859_1));
  }

  @Test
  void theWorstRowIsExplainedByTheColumnThatWasSpoilt() throws Exception {
    Outcome.of(folder, "generate -o @g.npy --rows 9000 --columns 60 -k 3 --alpha 0").assertDone();
    NumPy.run(
        folder, "a = np.load('g.npy'); a[4321, 17] += 500; a[5, 8] = np.nan; np.save('a', a)");
    String summary = Outcome.of(folder, "fit @a.npy -k 3 -o @out").assertDone();

    assertThat(summary)
        .containsPattern("(?s)Scores .*# [\\d,]+\n.* threshold [\\d.]+\n.*100 to 1000 #+ 1\n");
    assertThat(page("out"))
        .containsPattern(
            "<div>4,321</div>.*?What stands out\"><div><span class=\"item\"><code><bdi>column 17<")
        .contains("No usable value in <code><bdi>column 8<");
    NumPy.run(
        folder,
        """
        overview, flags = json.load(open('out/overview.json')), np.load('out/flags.npy')
        cells = np.array(overview['cells'])
        assert cells[:, 2].sum() == (flags == 0).sum() and cells[:, 3].sum() == (flags != 0).sum() - 1
        z = (np.delete(np.load('out/norms.npy'), 5) - overview['norm_axis']['median']) / overview['norm_axis']['spread']
        bins = np.floor(64 + np.sign(z) * 8 * np.log2(1 + abs(z) / 2)).astype(int)
        assert abs(np.bincount(bins, minlength=256).cumsum() - np.bincount(cells[:, 0], cells[:, 2:].sum(1), 256).cumsum()).max() < 25
        assert overview['stretches']['flagged'] == list((flags != 0).reshape(-1, overview['stretches']['rows']).sum(1))
        """);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"-k 1", "-k 2 --method norm --two-sided", "-k 2 --method none", "-k 6 --drop 0.2"})
  void theFolderAloneGivesTheSamePageAgain(String options) throws IOException {
    Outcome.of(folder, "generate -o @a.npy --rows 500 --columns 6 -k 2").assertDone();
    Outcome.of(folder, "fit @a.npy --image-shape 2x3 -o @out " + options).assertDone();
    String first = page("out");
    Files.delete(folder.resolve("a.npy"));
    Files.delete(folder.resolve("out/report.html"));

    Outcome.of(folder, "report @out").assertDone();
    assertThat(page("out")).isEqualTo(first).doesNotContain("NaN", "Infinity");
    Outcome.of(folder, "report @out --image-shape 4x4").assertFailed(2, "a row has 6 values");
  }
}
