package dev.rowsieve.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowsieve.testing.NumPy;
import dev.rowsieve.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MissingValuesTest {
  private static final String SENTINEL = "keeps recurring";

  @TempDir Path folder;

  private Outcome run(String line) {
    return Outcome.of(folder, line);
  }

  /// Writes 600 rows around 20, in which `code` replaces `b` and `d` in `tenths` of every ten rows.
  private void table(String code, int tenths) throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    StringBuilder text = new StringBuilder("a,b,c,d\n");
    for (int row = 0; row < 600; row++) {
      double shared = random.nextGaussian();
      for (int column = 0; column < 4; column++) {
        String value = String.format(Locale.ROOT, "%.2f", 20 + shared + random.nextGaussian() / 4);
        text.append(column % 2 == 1 && row % 10 < tenths ? code : value);
        text.append(column == 3 ? '\n' : ',');
      }
    }
    Files.writeString(folder.resolve("t.csv"), text);
  }

  private long missingRows(String result) throws IOException {
    return Files.readAllLines(folder.resolve(result).resolve("outliers.csv")).stream()
        .filter(line -> line.contains("missing"))
        .count();
  }

  @ParameterizedTest
  @CsvSource({"-200, 3", "-9999, 8", "9999.9, 1", "-1, 5", "1E+20, 2"})
  void aSentinelIsNamedWithItsColumnsUntilItIsDeclared(String code, int tenths) throws IOException {
    table(code, tenths);
    run("convert @t.csv -o @t.f32").assertDone();
    String advice = ". If it stands for no value, pass --missing-values=" + code + ".";
    assertThat(run("fit @t.csv -k 1 -o @a").err())
        .contains("the value " + code + " " + SENTINEL, "columns 'b', 'd'" + advice);
    assertThat(run("fit @t.f32 --columns 4 -k 1 -o @b").err()).contains("columns 1, 3" + advice);
    assertThat(run("inspect @t.csv").err()).contains(advice);

    Outcome declared = run("fit @t.f32 --columns 4 -k 1 -o @c --missing-values " + code);
    assertThat(declared.err()).doesNotContain(SENTINEL);
    assertThat(missingRows("c")).isEqualTo(60L * tenths);
  }

  @ParameterizedTest
  @ValueSource(strings = {"0", "255", "20.5"})
  void zerosSaturationAndCommonValuesAreNoSentinels(String value) throws IOException {
    table(value, 3);
    assertThat(run("fit @t.csv -k 1 -o @a").err()).doesNotContain(SENTINEL);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "olivetti/faces.npy",
        "odds/mnist.X.npy",
        "odds/shuttle.X.npy",
        "odds/musk.X.npy",
        "odds/cardio.X.npy",
        "adbench/campaign.npz",
        "adbench/PageBlocks.npz",
        "intel-lab/q8calibLight.dat",
        "loggers/nsrdb_weather.csv",
        "other/heart_scale",
        "other/10x_v3_matrix.mtx.gz"
      })
  void ordinaryDataHasNoSentinel(String name) {
    Outcome outcome = run("convert " + SharedData.file(name) + " -o @x.npy");
    outcome.assertDone();
    assertThat(outcome.err()).doesNotContain(SENTINEL);
  }

  @Test
  void twoSentinelsDoNotHideEachOther() throws IOException {
    table("-9999", 4);
    Path file = folder.resolve("t.csv");
    Files.writeString(
        file, Files.readString(file).replaceAll("-9999(,\\d+\\.\\d[0-4])", "-8888$1"));
    assertThat(run("inspect @t.csv").err()).contains("-9999 " + SENTINEL, "-8888 " + SENTINEL);
  }

  @Test
  void aWordMayFillMostOfAColumn() throws IOException {
    table("ERR", 8);
    Outcome outcome = run("fit @t.csv -k 1 -o @a --missing-values err,-1");
    assertThat(outcome.assertDone()).contains("600 rows x 4 columns");
    assertThat(outcome.err()).doesNotContain("a word in");
    assertThat(missingRows("a")).isEqualTo(480);
  }

  @Test
  void aModelRemembersThemUntilOthersAreGiven() throws IOException {
    table("-200", 1);
    run("fit @t.csv -k 1 -o @model --missing-values=-200").assertDone();
    run("apply @model @t.csv -o @same").assertDone();
    run("apply @model @t.csv -o @other --missing-values=-1").assertDone();
    run("apply @model @t.csv -o @none --missing-values=").assertDone();
    assertThat(List.of(missingRows("same"), missingRows("other"), missingRows("none")))
        .containsExactly(60L, 0L, 0L);
    assertThat(run("reconstruct @model @t.csv -o @r.npy").assertDone()).contains("missing 60");
  }

  @Test
  void aResultIsNotResumedWithOtherValues() throws IOException {
    table("-200", 1);
    run("fit @t.csv -k 1 -o @a --missing-values=-200").assertDone();
    run("fit @t.csv -k 1 -o @a --missing-values=-200 --resume").assertDone();
    assertThat(run("fit @t.csv -k 1 -o @a --missing-values=-1 --resume").code()).isNotZero();
  }

  @Test
  void everyFormatComparesInTheTypeThatItStores() throws Exception {
    List<String> files =
        NumPy.withPyArrow(
            folder,
            """
            import gzip, scipy.io
            x = np.array([[1, -9999.9, 3], [-9999.9, 5, 7], [0, 2, 0]])
            single = x.astype('f4')
            np.save('half.npy', x.astype('f2'))
            np.save('fortran.npy', np.asfortranarray(single))
            np.save(gzip.open('single.npy.gz', 'wb'), single)
            np.savez_compressed('double.npz', x=x)
            mixed = pa.table(dict(a=single[:, 0], b=x[:, 1], c=x[:, 2].astype('i4')))
            pq.write_table(mixed, 'mixed.parquet')
            feather.write_feather(mixed, 'mixed.arrow', compression='uncompressed')
            pq.write_table(pa.table(dict(v=list(single))), 'list.parquet')
            sparse.save_npz('sparse.npz', sparse.csr_matrix(single))
            scipy.io.mmwrite('sparse.mtx', sparse.coo_matrix(x))
            open('sparse.svm', 'w').write('1 1:1 2:-9999.9 3:3\\n1 1:ERR 2:5 3:7\\n1 2:2\\n')
            open('words.txt', 'w').write('3 3\\na 1 -9999.9 3\\nb -9999.9 5 7\\nc 0 2 0\\n')
            open('cells.tsv', 'w').write('a\\t[1, -9999.9, 3]\\nb\\t[ERR, 5, 7]\\nc\\t[0, 2, 0]\\n')
            import os
            print(*os.listdir(), sep='\\n')
            """);
    for (String name : files) {
      run("convert @" + name + " --missing-values=-9999.9,ERR -o @out/" + name + ".npy")
          .assertDone();
    }
    assertThat(
            NumPy.run(
                folder, "import glob\nfor f in glob.glob('out/*'): print(np.load(f).tolist())"))
        .hasSize(12)
        .containsOnly("[[1.0, nan, 3.0], [nan, 5.0, 7.0], [0.0, 2.0, 0.0]]");
    run("convert @sparse.npz --missing-values=0 -o @zero.npy").assertFailed(2, "does not store");
  }

  @Test
  void keptIntegersStayExactAndFilledOnesBecomeFloats() throws Exception {
    NumPy.run(
        folder,
        """
        x = np.random.default_rng(0).integers(100, 200, (300, 4))
        x[7, 1] = -1
        np.save('x.npy', x)
        """);
    run("fit @x.npy -k 1 --missing-values=-1 -o @a --keep @a.npy").assertDone();
    run("fit @x.npy -k 1 --missing-values=-1 --missing mean -o @b --keep @b.npy").assertDone();
    assertThat(
            NumPy.run(
                folder,
                """
                x, a, b, flags = map(np.load, ('x.npy', 'a.npy', 'b.npy', 'a/flags.npy'))
                print(a.dtype, flags[7] > 0, (a == x[flags == 0]).all(), b.dtype, (b == -1).any())
                """))
        .containsExactly("int64 True True float64 False");
  }

  @Test
  void aWideSparseMatrixIsSearchedByItsEntries() throws IOException {
    SplittableRandom random = new SplittableRandom(2);
    StringBuilder text = new StringBuilder();
    for (int row = 0; row < 500; row++) {
      text.append(row % 20 == 0 ? "1 8:-9999" : "1");
      for (int index = 10; index < 5000; index += random.nextInt(1, 400)) {
        text.append(' ').append(index).append(':').append(random.nextInt(1, 9));
      }
      text.append('\n');
    }
    Files.writeString(folder.resolve("t.svm"), text);
    assertThat(run("fit @t.svm -k 2 -o @a").err()).contains("-9999 " + SENTINEL, "column 7.");
  }

  @Test
  void theAirQualityLoggerGetsTheWarningAndThenReadsAsInPandas() throws Exception {
    Path data = SharedData.file("loggers/AirQualityUCI.csv").toAbsolutePath();
    assertThat(run("fit " + data + " -k 3 -o @a").err()).contains("-200 " + SENTINEL, "'NMHC(GT)'");
    run("convert " + data + " --missing-values=-200 -o @x.npy").assertDone();
    assertThat(
            NumPy.withPyArrow(
                folder,
                """
                frame = pd.read_csv('%s', sep=';', decimal=',', na_values=[-200, '-200,0'],
                                    usecols=range(15), float_precision='round_trip')
                expected = frame.iloc[:, 2:].to_numpy(float)
                print(expected.shape, np.array_equal(np.load('x.npy'), expected, equal_nan=True))
                """
                    .formatted(data)))
        .containsExactly("(9471, 13) True");
  }
}
