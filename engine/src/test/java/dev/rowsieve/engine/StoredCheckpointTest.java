package dev.rowsieve.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowsieve.engine.fixture.Matrix;
import dev.rowsieve.engine.fixture.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// The fixtures are checkpoints of each format version, from which every release must go on. Never
/// rewrite them. Each was cancelled during the second pass.
class StoredCheckpointTest {

  /// Whole numbers from a fixed formula, which no change to a generator can move.
  private static Matrix rows() {
    double[][] rows = new double[4200][12];
    for (int i = 0; i < rows.length; i++) {
      for (int j = 0; j < rows[i].length; j++) {
        rows[i][j] =
            (i * 37 % 101 - 50) * (j + 1)
                + (i * i + 7 * i * j + j * j) % 13 * (i % 100 == 3 ? 90 : 1);
      }
    }
    return Matrix.of(Precision.FLOAT32, rows);
  }

  private static Outcome resume(String name, Path folder) throws IOException {
    Path fixture = Path.of("src/test/fixtures", name);
    try (Stream<Path> files = Files.walk(fixture)) {
      for (Path file : files.skip(1).toList()) {
        Files.copy(file, folder.resolve(fixture.relativize(file).toString()));
      }
    }
    FitOptions.Builder options = Outcome.options(Method.SUBSPACE, 1);
    Outcome resumed =
        Outcome.of(
            rows(),
            options,
            Resources.defaults()
                .withSpill(Spill.ALWAYS)
                .withCheckpoints(Checkpoints.in(folder, "rows")));
    Outcome fresh = Outcome.of(rows(), options);

    assertThat(resumed.flagged()).isEqualTo(fresh.flagged()).contains(103, 4103);
    assertThat(resumed.errorAgainst(fresh.model().singularValues())).isLessThan(1e-5);
    assertThat(resumed.summary().get("bytes_read")).as("the spill is kept").isEqualTo(0L);
    return resumed;
  }

  @Test
  void aVersionOneCheckpointKeepsItsSpillAndRedoesItsPasses(@TempDir Path folder)
      throws IOException {
    Outcome resumed = resume("checkpoint1", folder);

    assertThat(((Map<?, ?>) resumed.entry("run", "resumed")).get("pass")).isEqualTo(1);
    assertThat(resumed.warnings()).anyMatch(text -> text.contains("passes were done again"));
  }

  @Test
  void aVersionTwoCheckpointIsFinished(@TempDir Path folder) throws IOException {
    Outcome resumed = resume("checkpoint2", folder);

    assertThat(((Map<?, ?>) resumed.entry("run", "resumed")).get("pass")).isEqualTo(2);
    assertThat(resumed.warnings()).noneMatch(text -> text.contains("passes were done again"));
  }
}
