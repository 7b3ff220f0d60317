package dev.rowsieve.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReplacingResultsTest {
  private static final String FIT = "fit @a.npy -o @out -k 2 ";

  @TempDir Path folder;
  private Path out;

  @BeforeEach
  void generate() throws IOException {
    Outcome.of(folder, "generate -o @a.npy --rows 200 --columns 10 -k 2").assertDone();
    out = Files.createDirectory(folder.resolve("out"));
  }

  @Test
  void forceReplacesTheWholeResultAndNothingElse() throws IOException {
    Files.writeString(out.resolve("notes.npy"), "mine");
    Outcome.of(folder, FIT).assertDone();
    assertThat(out.resolve("residuals.npy")).exists();
    Outcome.of(folder, FIT).assertFailed(2, "--force");
    Outcome.of(folder, FIT + "--force --method norm").assertDone();
    assertThat(out.resolve("notes.npy")).hasContent("mine");
    assertThat(out.toFile().list())
        .containsExactlyInAnyOrder(
            "notes.npy",
            "components.npy",
            "singular_values.npy",
            "mean.npy",
            "scale.npy",
            "model.bin",
            "flags.npy",
            "norms.npy",
            "outlier_scores.npy",
            "outliers.csv",
            "overview.json",
            "worst_rows.npy",
            "report.html",
            "summary.json");
  }

  @Test
  void anEarlierResultSurvivesAFailedOrInterruptedRun() throws IOException {
    String summary = Outcome.of(folder, FIT + "--json").assertDone();
    String[] files = out.toFile().list();
    Outcome.of(folder, FIT + "--force -k 11").assertFailed(2, "rank");
    Outcome.of(folder, FIT + "--force", () -> true).assertFailed(130, "interrupted");
    Path halfWritten = out.resolve(".rowsieve-staging/flags.npy");
    Outcome.of(folder, FIT + "--force", () -> Files.exists(halfWritten))
        .assertFailed(130, "interrupted");
    assertThat(Files.readString(out.resolve("summary.json"))).isEqualTo(summary);
    assertThat(out.toFile().list()).containsExactlyInAnyOrder(files);
  }

  @ParameterizedTest
  @ValueSource(strings = {"summary.json", "mean.npy"})
  void forceSparesAFileThatOnlySharesAName(String name) throws IOException {
    Files.writeString(out.resolve(name), "{}");
    Outcome.of(folder, FIT + "--force").assertFailed(2, "not part of a rowsieve result");
    assertThat(out.resolve(name)).hasContent("{}");
  }

  @Test
  void forceSparesTheInput() {
    Outcome.of(folder, FIT).assertDone();
    Outcome.of(folder, "fit @out/norms.npy -o @out --force").assertFailed(2, "replace the input");
  }

  @Test
  void forceRecoversFromARunKilledWhileItSwappedFiles() throws IOException {
    Outcome.of(folder, FIT).assertDone();
    Path staging = Files.createDirectory(out.resolve(".rowsieve-staging"));
    Files.move(out.resolve("summary.json"), staging.resolve("summary.json"));
    Path marker = Files.createFile(out.resolve(".rowsieve-incomplete"));
    Outcome.of(folder, FIT + "--force").assertDone();
    assertThat(out.resolve("summary.json")).exists();
    assertThat(List.of(staging, marker)).noneMatch(Files::exists);
  }

  @Test
  void twoRunsCannotShareAFolder() {
    AtomicReference<Outcome> second = new AtomicReference<>();
    Outcome.of(
            folder,
            FIT + "--threads 1",
            () -> {
              if (second.get() == null && Files.exists(folder.resolve("out/.rowsieve-staging"))) {
                second.set(Outcome.of(folder, FIT + "--force"));
              }
              return false;
            })
        .assertDone();
    second.get().assertFailed(2, "another run");
  }
}
