package dev.rowsieve.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowsieve.testing.NumPy;
import dev.rowsieve.testing.SharedData;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FitCommandTest {
  @TempDir Path folder;

  private String run(String line) {
    return Outcome.of(folder, line).assertDone();
  }

  @Test
  void numPyAgreesWithEveryFileOfTheResult() throws Exception {
    // Enough rows for several chunks of output.
    run("generate -o @a.npy --rows 70000 --columns 12 -k 3 --dtype f64");
    NumPy.run(folder, "a = np.load('a.npy'); a[40000, 5] = np.nan; np.save('a.npy', a)");
    assertThat(run("fit @a.npy -k 3 -o @out --json"))
        .isEqualTo(Files.readString(folder.resolve("out/summary.json")));
    assertThat(
            NumPy.run(
                folder,
                """
        import csv
        from numpy.testing import assert_allclose, assert_array_equal
        out = lambda name: np.load(f'out/{name}.npy')
        a, flags, summary = np.load('a.npy'), out('flags'), json.load(open('out/summary.json'))
        assert flags[np.load('a.labels.npy') == 1].all()
        kept = a[flags == 0]
        _, values, vectors = np.linalg.svd(kept - kept.mean(0), full_matrices=False)
        assert_allclose(out('mean'), kept.mean(0), atol=1e-9)
        assert_allclose(out('singular_values'), values[:3], rtol=1e-6)
        assert_allclose(abs(out('components') @ vectors[:3].T), np.eye(3), atol=1e-5)
        assert_array_equal(out('scale'), np.ones(12))
        lines = list(csv.DictReader(open('out/outliers.csv')))
        assert_array_equal([int(line['row']) for line in lines], np.flatnonzero(flags))
        for cell, name in ('score', 'outlier_scores'), ('norm', 'norms'), ('residual', 'residuals'):
          assert_array_equal([float(line[cell] or 'nan') for line in lines], out(name)[flags != 0])
        reasons = {int(flags[int(line['row'])]): line['reason'] for line in lines}
        print(*lines[0], reasons[67], reasons[4], flags.dtype, out('norms').dtype)
        print(summary['format_version'], summary['input']['format'], summary['rows_flagged'] == len(lines))
        """))
        .containsExactly(
            "row reason score norm residual norm+residual+leverage non_finite uint8 float64",
            "2 npy True");
  }

  @ParameterizedTest
  @CsvSource({
    "b.f32, '', --columns 33",
    "b.arrow, '', --io mmap",
    "b.arrow, --arrow-layout table, --threads 7"
  })
  void everyFormatGivesTheSameBytes(String name, String writing, String reading) {
    String shape = " --rows 5000 --columns 33 -k 3 ";
    run("generate -o @a.npy" + shape);
    run("generate -o @" + name + shape + writing);
    run("fit @a.npy -k 3 -o @a --threads 1");
    run("fit @" + name + " -k 3 -o @b " + reading);
    for (String file : List.of("components.npy", "flags.npy", "norms.npy", "outliers.csv")) {
      assertThat(folder.resolve("b/" + file)).hasSameBinaryContentAs(folder.resolve("a/" + file));
    }
  }

  @ParameterizedTest
  @CsvSource({"odds/musk.X.npy, 166, 3062", "arrow/fixed_size_list.arrow, 96, 500"})
  void fitsFilesFromOtherTools(String name, int columns, int rows) throws Exception {
    Files.copy(SharedData.file(name), folder.resolve("a"));
    run("fit @a -k 5 -o @out");
    assertThat(
            NumPy.run(
                folder,
                "print(*np.load('out/components.npy').shape, len(np.load('out/flags.npy')))"))
        .containsExactly("5 " + columns + " " + rows);
  }

  @Test
  void everyOptionReachesTheEngine() throws Exception {
    run("generate -o @a.npy --rows 300 --columns 20 -k 2");
    run(
        "fit @a.npy -o @out -k 0.9 --method norm --center --scale --oversample 4 --power-iterations 1"
            + " --tolerance 0.01 --seed 5 --missing mean --cutoff 4 --alpha 0.2 --epsilon 0.3 --failure-probability 0.02"
            + " --sketch srht --sketch-size 16 --spread iqr --spill-dir @. --two-sided --rounds 2");
    run("fit @a.npy -o @other --no-center --drop 0.25");
    assertThat(
            NumPy.run(
                folder,
                """
        print(*json.load(open('out/summary.json'))['options'].values())
        other = json.load(open('other/summary.json'))
        print(other['options']['center'], other['rows_flagged'])
        """))
        .containsExactly(
            "0.9 norm True True 4 1 0.01 5 mean 4.0 0.2 0.3 0.02 srht 16 iqr True 2 None False False",
            "False 75");
  }

  @Test
  void saysWhichRankItChoseAndWarnsEvenWhenQuiet() {
    run("generate -o @a.npy --rows 500 --columns 40 -k 3 --alpha 0.3");
    assertThat(run("fit @a.npy -o @out")).contains("150 rows (30%)", "3 (chosen from the noise");
    Outcome quiet = Outcome.of(folder, "fit @a.npy -o @other --quiet");
    assertThat(quiet.assertDone()).isEmpty();
    assertThat(quiet.err()).startsWith("rowsieve: warning: ");
  }
}
