package dev.rowsieve.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowsieve.testing.NumPy;
import java.io.BufferedReader;
import java.io.PrintStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.Pipe;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ApplyTest {
  @TempDir Path folder;

  private String run(String line) {
    return Outcome.of(folder, line).assertDone();
  }

  @ParameterizedTest
  @ValueSource(strings = {"--scale", "--method norm --sketch sparse"})
  void coordinatesAndReconstructionMatchNumPy(String options) throws Exception {
    run("generate -o @g.npy --rows 20000 --columns 50 -k 4");
    NumPy.run(
        folder,
        "a = np.load('g.npy') * np.linspace(1, 3, 50, dtype='f4') + 5; a[7, 3] = np.nan; np.save('a', a)");
    run("fit @a.npy -k 4 --coordinates -o @fit " + options);
    run("apply @fit @a.npy --whiten --keep @kept.npy -o @judged");
    Outcome.of(
            folder,
            "apply @fit - --coordinates -o @piped",
            Files.readAllBytes(folder.resolve("a.npy")),
            () -> false)
        .assertDone();
    for (String rule : List.of("zero", "project", "drop")) {
      run("reconstruct @fit @a.npy --flagged " + rule + " -o @" + rule + ".npy");
    }
    NumPy.run(
        folder,
        """
        def close(found, expected):
            assert found.shape == expected.shape and np.array_equal(np.isnan(found), np.isnan(expected))
            assert np.nanmax(np.linalg.norm(found - expected, axis=1) / (1e-30 + np.linalg.norm(expected, axis=1))) < 1e-6
        a = np.load('a.npy')
        v, s, mean, scale, flags = (np.load(f'fit/{n}.npy') for n in 'components singular_values mean scale flags'.split())
        y = (a - mean) / scale @ v.T
        good = np.load('judged/flags.npy') == 0
        assert (good == (flags == 0)).mean() >= 0.999 and 2000 <= (~good).sum() < 2200
        close(np.load('fit/coordinates.npy'), y)
        close(np.load('piped/coordinates.npy'), y)
        close(np.load('judged/coordinates.npy'), y / s * np.sqrt((flags == 0).sum() - 1))
        assert np.allclose((np.load('judged/coordinates.npy')[flags == 0] ** 2).mean(0), 1, atol=1e-2)
        b = y @ v * scale + mean
        close(np.load('project.npy'), b)
        close(np.load('drop.npy'), b[good])
        close(np.load('zero.npy'), np.where(good[:, None], b, 0))
        assert np.array_equal(np.load('kept.npy'), a[good])
        assert np.array_equal(np.load('piped/outlier_scores.npy'), np.load('judged/outlier_scores.npy'))
        """);
  }

  @Test
  void whiteningAComponentWithNoVarianceGivesZeros() throws Exception {
    NumPy.run(folder, "np.save('a', np.outer(np.arange(300.), np.arange(8.)))");
    run("fit @a.npy -k 3 --method none --whiten -o @fit");
    NumPy.run(
        folder,
        "y = np.load('fit/coordinates.npy'); assert not y[:, 1:].any() and abs(y[:, 0].std(ddof=1) - 1) < 1e-9");
  }

  @Test
  void sparseRowsAreJudgedAsTheirDenseCopyIs() throws Exception {
    NumPy.run(
        folder,
        """
        random = np.random.default_rng(1)
        def lines(count, least):
            for i in range(count):
                columns = sorted({least + i % 3, 10 + i % 3, *random.integers(20, 400, 2)})
                yield '1 ' + ' '.join(f'{j}:{random.uniform(1, 2) * (50 if i % 40 == 1 else 1)}' for j in columns) + '\\n'
        open('a.svm', 'w').writelines([*lines(5000, 0), '1 399:1\\n'])
        open('b.svm', 'w').writelines(lines(700, 1))
        """);
    run("fit @a.svm -k 2 -o @fit");
    run("apply @fit @b.svm --coordinates -o @sparse");
    NumPy.run(
        folder,
        """
        b = np.zeros((700, 400))
        for i, line in enumerate(open('b.svm')):
            for word in line.split()[1:]:
                b[i, int(word.split(':')[0])] = float(word.split(':')[1])
        np.save('b', b)
        """);
    run("apply @fit @b.npy --coordinates -o @dense");
    NumPy.run(
        folder,
        """
        for name in 'flags', 'norms', 'residuals', 'coordinates':
            assert np.allclose(np.load(f'sparse/{name}.npy'), np.load(f'dense/{name}.npy')), name
        assert np.load('sparse/flags.npy')[1::40].all()
        """);
  }

  private void fitTable() throws Exception {
    NumPy.run(
        folder,
        """
        random = np.random.default_rng(1)
        a = random.normal(size=(500, 1)) * [1, 2, 3] + 0.05 * random.normal(size=(500, 3))
        np.savetxt('a.csv', a, delimiter=',', header='x,y,z', comments='')
        """);
    run("fit @a.csv -k 1 -o @fit");
  }

  @Test
  void columnsAreMatchedByNameAndAMismatchIsNamed() throws Exception {
    fitTable();
    Files.writeString(folder.resolve("b.csv"), "z,extra,name,x,y\n3,9,=good,1,2\n1,9,bad,3,2\n");
    Files.writeString(folder.resolve("bare.csv"), "1.5,3,4.5\n");
    Files.writeString(folder.resolve("lacking.csv"), "x,y,w\n1,2,3\n");
    Files.writeString(folder.resolve("narrow.csv"), "1.5,3\n");

    assertThat(run("apply @fit @b.csv --id name -o -"))
        .matches(
            "row,reason,score,norm,residual,name\n0,retained,.*,'=good\n1,residual\\+leverage,.*,bad\n");
    assertThat(run("apply @fit @bare.csv -o -")).contains("0,retained");
    Outcome.of(folder, "apply @fit @lacking.csv -o @out").assertFailed(3, "needs the column 'z'");
    Outcome.of(folder, "apply @fit @narrow.csv -o @out")
        .assertFailed(3, "a row has 2 values, but the model was fitted to rows of 3");
    Outcome.of(folder, "apply @fit @b.csv --force -o @fit")
        .assertFailed(2, "the model's own folder");
    Outcome.of(folder, "reconstruct @fit @b.csv --force -o @fit/mean.npy")
        .assertFailed(2, "would replace");
  }

  @ParameterizedTest
  @ValueSource(strings = {"x,y,z\n", "\uFEFFx,y,z\n", ""})
  @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void eachRowOfAPipeIsAnsweredBeforeTheNextIsSent(String header) throws Exception {
    boolean asText = !header.isEmpty();
    fitTable();
    Pipe rows = Pipe.open();
    Pipe verdicts = Pipe.open();
    PrintStream out = new PrintStream(Channels.newOutputStream(verdicts.sink()), false, UTF_8);
    Session session = new Session(rows::source, out, System.err, false, () -> false);
    String line = "apply " + folder.resolve("fit") + " - -o -" + (asText ? "" : " --dtype f64");
    CompletableFuture<Integer> code =
        CompletableFuture.supplyAsync(
            () -> Main.run(session, _ -> {}, line.split(" ", -1)),
            task -> Thread.ofPlatform().daemon().start(task));
    BufferedReader answers = new BufferedReader(Channels.newReader(verdicts.source(), UTF_8));

    for (int row = 0; row < 4; row++) {
      double z = row % 2 == 0 ? 3 : -3;
      rows.sink()
          .write(
              asText
                  ? UTF_8.encode((row == 0 ? header : "") + "1,2," + z + "\n")
                  : ByteBuffer.allocate(24)
                      .order(ByteOrder.LITTLE_ENDIAN)
                      .putDouble(1)
                      .putDouble(2)
                      .putDouble(z)
                      .flip());
      if (row == 0) {
        assertThat(answers.readLine()).startsWith("row,reason");
      }
      assertThat(answers.readLine())
          .startsWith(row + (row % 2 == 0 ? ",retained," : ",residual+leverage,"));
    }
    rows.sink().close();
    assertThat(code.get()).isZero();
  }
}
