package dev.rowsieve.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowsieve.testing.NumPy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/// The fixtures are results of each format version, which every release must open. Never rewrite
/// them.
class StoredResultTest {
  @TempDir Path folder;

  @BeforeEach
  void copyFixtures() throws IOException {
    copy("version1", folder);
    copy("version2", Files.createDirectory(folder.resolve("two")));
  }

  private static void copy(String version, Path target) throws IOException {
    Path fixture = Path.of("src/test/fixtures", version);
    try (Stream<Path> files = Files.walk(fixture)) {
      for (Path file : files.skip(1).toList()) {
        Files.copy(file, target.resolve(fixture.relativize(file).toString()));
      }
    }
  }

  @Test
  void aVersionTwoResultJudgesItsRowsAsItDidThen() throws Exception {
    Outcome.of(folder, "apply @two/result @two/rows.npy -o @judged").assertDone();
    Outcome.of(folder, "report @two/result -o @page.html").assertDone();

    assertThat(Files.readString(folder.resolve("page.html")))
        .contains(
            "of 400 rows look corrupted",
            "The score decides",
            "column 5 is around -99",
            "every value is 0");
    NumPy.run(
        folder,
        """
        assert (np.load('judged/flags.npy') == np.load('two/result/flags.npy')).all()
        for name in 'norms', 'residuals', 'outlier_scores':
            assert np.allclose(np.load(f'judged/{name}.npy'), np.load(f'two/result/{name}.npy'), 1e-3, 1e-3, True), name
        assert json.load(open('judged/summary.json'))['score_threshold'] == 5
        """);
  }

  @Test
  void aVersionOneResultJudgesItsRowsAsItDidThen() throws Exception {
    Outcome.of(folder, "apply @result @rows.npy --coordinates -o @judged").assertDone();
    Outcome.of(folder, "report @result -o @page.html").assertDone();

    assertThat(Files.readString(folder.resolve("page.html")))
        .contains("10 of 200 rows look corrupted")
        .doesNotContain("The score decides", "planted");
    NumPy.run(
        folder,
        """
        for name in 'flags', 'norms', 'coordinates':
            assert np.allclose(np.load(f'judged/{name}.npy'), np.load(f'result/{name}.npy'), rtol=1e-5), name
        """);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "components.npy",
        "singular_values.npy",
        "mean.npy",
        "scale.npy",
        "model.bin",
        "overview.json",
        "worst_rows.npy"
      })
  void aDamagedOrMissingFileIsNamed(String name) throws IOException {
    Path file = folder.resolve("result").resolve(name);
    byte[] bytes = Files.readAllBytes(file);
    bytes[bytes.length - 9] ^= 1;
    Files.write(file, bytes);
    Outcome.of(folder, "report @result").assertFailed(3, name + ": the file is damaged");
    Files.delete(file);
    Outcome.of(folder, "report @result").assertFailed(3, name + ": the file is missing");
  }

  @Test
  void unknownKeysInASummaryChangeNothing() throws IOException {
    Outcome.of(folder, "report @result -o @before.html").assertDone();
    Path file = folder.resolve("result/summary.json");
    Files.writeString(
        file, Files.readString(file).replace("\"rank\":", "\"newer\": [{}], \"rank\":"));
    Outcome.of(folder, "report @result -o @after.html").assertDone();

    assertThat(folder.resolve("after.html")).hasSameBinaryContentAs(folder.resolve("before.html"));
  }

  @Test
  void aNewerOrBrokenSummaryIsNamed() throws IOException {
    Path file = folder.resolve("result/summary.json");
    String text = Files.readString(file);
    Files.writeString(file, text.replace("\"format_version\": 1", "\"format_version\": 3"));
    Outcome.of(folder, "apply @result @rows.npy -o -").assertFailed(3, "format version 3");
    Files.writeString(file, text.replace("\"subspace\"", "\"subspice\""));
    Outcome.of(folder, "apply @result @rows.npy -o -")
        .assertFailed(3, "summary.json: the file is damaged: it names no known method");
    Files.writeString(file, text.substring(0, 300));
    Outcome.of(folder, "apply @result @rows.npy -o -")
        .assertFailed(3, "summary.json: the file is damaged");
  }
}
