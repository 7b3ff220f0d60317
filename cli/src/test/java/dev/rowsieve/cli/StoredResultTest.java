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

/// The fixture is a result of format version 1, which every release must open. Never rewrite it.
class StoredResultTest {
  @TempDir Path folder;

  @BeforeEach
  void copyFixture() throws IOException {
    Path fixture = Path.of("src/test/fixtures/version1");
    try (Stream<Path> files = Files.walk(fixture)) {
      for (Path file : files.skip(1).toList()) {
        Files.copy(file, folder.resolve(fixture.relativize(file).toString()));
      }
    }
  }

  @Test
  void aVersionOneResultJudgesItsRowsAsItDidThen() throws Exception {
    Outcome.of(folder, "apply @result @rows.npy --coordinates -o @judged").assertDone();
    Outcome.of(folder, "report @result -o @page.html").assertDone();

    assertThat(Files.readString(folder.resolve("page.html")))
        .contains("10 of 200 rows look corrupted");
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
  void aNewerOrBrokenSummaryIsNamed() throws IOException {
    Path file = folder.resolve("result/summary.json");
    String text = Files.readString(file);
    Files.writeString(file, text.replace("\"format_version\": 1", "\"format_version\": 2"));
    Outcome.of(folder, "apply @result @rows.npy -o -").assertFailed(3, "format version 2");
    Files.writeString(file, text.substring(0, 300));
    Outcome.of(folder, "apply @result @rows.npy -o -")
        .assertFailed(3, "summary.json: the file is damaged");
  }
}
