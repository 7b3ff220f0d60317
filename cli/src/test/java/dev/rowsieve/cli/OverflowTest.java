package dev.rowsieve.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowsieve.testing.NumPy;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/// Values near the largest of their type give a refusal or finite output, never an infinity.
class OverflowTest {
  @TempDir static Path folder;

  @BeforeAll
  static void writeFiles() throws Exception {
    NumPy.run(
        folder,
        """
        random = np.random.default_rng(0)
        a = random.normal(size=(500, 1)) * np.linspace(1, 2, 8) + 0.01 * random.normal(size=(500, 8))
        np.save('huge.npy', a / abs(a).max() * 1.7e308)
        for name, largest in ('float64', 1.7e308), ('float32', 3.4e38):
            one = a.astype(name)
            one[5] = largest
            one[6, 2] = np.inf
            np.save(name + '.npy', one)
        rows = ['0 %d:%g' % (1 + i % 5, 1 + i % 7) for i in range(300)]
        rows[5] = '0 1:1.7e308 2:1.7e308 3:-1.7e308 4:1.7e308 5:1.7e308 400:1'
        open('sparse.svm', 'w').write(chr(10).join(rows))
        """);
  }

  @ParameterizedTest
  @ValueSource(strings = {"subspace", "norm", "none"})
  void singularValuesThatOverflowAreRefusedAndScalingIsAWayOut(String method) throws Exception {
    String line = "fit @huge.npy -k 1 -q -o @" + method + " --method " + method;
    Outcome.of(folder, line)
        .assertFailed(3, "singular values overflow float64, whose limit is 1.8e308. Pass --scale");
    Outcome.of(folder, line + " --scale").assertDone();
    NumPy.run(
        folder,
        "assert abs(np.load('"
            + method
            + "/singular_values.npy')[0] / (8 * 500) ** 0.5 - 1) < 0.2");
  }

  @ParameterizedTest
  @ValueSource(strings = {"float64", "float32"})
  void aHugeRowsProjectionStopsAtTheLargestValue(String type) throws Exception {
    Outcome.of(folder, "fit @T.npy -k 1 --coordinates -q -o @T".replace("T", type)).assertDone();
    Outcome.of(folder, "reconstruct @T @T.npy --flagged project -o @T-r.npy".replace("T", type))
        .assertDone();
    assertThat(folder.resolve(type + "/report.html")).content().doesNotContain("expected Infinity");
    NumPy.run(
        folder,
        """
        for name in 'TYPE/coordinates.npy', 'TYPE-r.npy':
            found = np.load(name)
            assert np.isnan(found[6]).all() and np.isfinite(np.delete(found, 6, 0)).all()
            assert (found[5] > np.finfo('TYPE').max / 10).all()
        """
            .replace("TYPE", type));
  }

  @Test
  void soDoesASparseOnes() throws Exception {
    Outcome.of(folder, "fit @sparse.svm -k 4 --scale --coordinates -q -o @sparse").assertDone();
    NumPy.run(
        folder,
        """
        found = np.load('sparse/coordinates.npy')
        assert np.isfinite(found).all() and abs(found[5]).max() > 1e308
        """);
  }
}
