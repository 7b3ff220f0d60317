package dev.rowsieve.formats.copy;

import static dev.rowsieve.engine.RowsieveException.Kind.INPUT;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowsieve.engine.Resources;
import dev.rowsieve.formats.Matrices;
import dev.rowsieve.formats.copy.FormatCopies.Choice;
import dev.rowsieve.formats.format.InputOptions;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.matrix.ReadContext;
import dev.rowsieve.testing.NumPy;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SparseCopyTest {
  private static final String BANNER = "%%MatrixMarket matrix ";

  @TempDir Path folder;

  /// `write` prints each file's name and rows. `check` has the `name`, a copy's `prefix` and its
  /// `rows`, and prints whether that copy is right.
  private void assertSciPyAgrees(int fileCount, String write, String check) throws Exception {
    String imports = "import scipy.io, itertools, zipfile\nrandom = np.random.default_rng(1)\n";
    List<String> files = NumPy.withPyArrow(folder, imports + write);
    for (String file : files) {
      String[] parts = file.split(" ", -1);
      FormatCopies.writeBeside(folder.resolve(parts[0]), Long.parseLong(parts[1]));
    }
    String loop =
        "for name, n in map(str.split, '"
            + String.join(",", files)
            + "'.split(',')):\n  for prefix, rows in choices(int(n)):\n";
    assertThat(NumPy.withPyArrow(folder, imports + ArrayCopyTest.CHOICES + loop + check.indent(4)))
        .hasSize(2 * fileCount)
        .containsOnly("True");
  }

  @Test
  void sciPyReadsEveryKindOfMatrixMarketCopy() throws Exception {
    assertSciPyAgrees(
        43,
        """
        kinds = itertools.product(['general', 'symmetric', 'skew-symmetric'], ['real', 'integer'], [1, 2, 250], [True, False])
        for i, (symmetry, field, n, dense) in enumerate(kinds):
            a = random.normal(size=(n, n)) * 100 * (random.random((n, n)) < .6)
            a = a.astype(int) if field == 'integer' else a
            a = {'general': a[:, :200], 'symmetric': a + a.T, 'skew-symmetric': a - a.T}[symmetry]
            scipy.io.mmwrite(f'{i}.mtx', a if dense else sparse.coo_matrix(a), 'a note', field, symmetry=symmetry)
            print(f'{i}.mtx', n)
        a = sparse.random(90, 90, .1, random_state=1).tocoo()
        for symmetry, b in [('general', a), ('symmetric', a + a.T)]:
            scipy.io.mmwrite(f'{symmetry}.mtx', b, field='pattern', symmetry=symmetry)
            print(f'{symmetry}.mtx', 90)
        for i in range(5):
            places = random.integers(0, 30, (2, 400))
            scipy.io.mmwrite(f'shuffled{i}.mtx', sparse.coo_matrix((random.normal(size=400), places), (40, 30)))
            print(f'shuffled{i}.mtx', 40)
        """,
        """
        dense = lambda m: m.toarray() if sparse.issparse(m) else m
        a, was, now = dense(scipy.io.mmread(name)), scipy.io.mminfo(name), scipy.io.mminfo(prefix + name)
        # SciPy's reader divides by the rows of an array.
        b = dense(scipy.io.mmread(prefix + name)) if now[0] or now[3] != 'array' else np.zeros(now[:2])
        print(np.array_equal(b, a[rows]) and now[3:] == was[3:5] + ('general',) or prefix + name)
        """);
  }

  @Test
  void sciPyReadsEveryLayoutOfItsArchives() throws Exception {
    assertSciPyAgrees(
        19,
        """
        a = sparse.random(900, 200, .15, random_state=1, dtype='f4').tocoo()
        for i, (layout, deflated, kind) in enumerate(itertools.product(['csr', 'csc', 'coo'], [True, False], range(3))):
            b = [sparse.coo_array(a), (a * 99).astype('i8'), sparse.coo_matrix((900, 5))][kind].asformat(layout)
            sparse.save_npz(f'{i}.npz', b, deflated)
            print(f'{i}.npz', 900)
        b = a.tocsc()
        np.savez('own.npz', format=b'csc', shape=np.array(b.shape, '>i4'), data=np.append(b.data, 1),
            indices=np.append(b.indices, 0).astype('>u2'), indptr=b.indptr.astype('>i8'), y=np.arange(900), names=np.arange(200))
        print('own.npz', 900)
        """,
        """
        a, b, was, now = sparse.load_npz(name), sparse.load_npz(prefix + name), np.load(name), np.load(prefix + name)
        methods = [[(m.filename, m.compress_type) for m in z.zip.infolist()] for z in (was, now)]
        print(type(a) == type(b) and np.array_equal(b.toarray(), a.toarray()[rows]) and methods[0] == methods[1]
            and len(now['data']) == b.nnz and all(was[k].dtype == now[k].dtype for k in was)
            and ('y' not in was or np.array_equal(now['y'], was['y'][rows]) and len(now['names']) == 200) or prefix + name)
        """);
  }

  private void assertCopy(String text, String expected) throws IOException {
    for (Charset charset : List.of(UTF_8, UTF_16LE)) {
      Path file = Files.writeString(folder.resolve("a.mtx"), "\uFEFF" + BANNER + text, charset);
      assertThat(FormatCopies.copy(file, new Choice(3, row -> row != 0)))
          .asString(charset)
          .isEqualTo("\uFEFF" + BANNER + expected);
    }
  }

  @Test
  void matrixMarketKeepsCommentsSpacingAndTheTextOfValues() throws IOException {
    assertCopy(
        "coordinate real general\r\n% é 1 2\r\n 3  2  3\r\n3\t1 1.50 % a\r\n1 2 7\r\n%b\r\n 2 2 0",
        "coordinate real general\r\n% é 1 2\r\n 2  2  2\r\n2\t1 1.50 % a\r\n%b\r\n 1 2 0");
    assertCopy(
        "coordinate real Skew-Symmetric\n3 3 2\n2 1 4\n3 2 +1.50e0",
        "coordinate real general\n2 3 3\n1 1 4\n1 3 -1.50e0\n2 2 +1.50e0");
    assertCopy(
        "array integer skew-symmetric\n3 3\n1\n2\n-9007199254740993",
        "array integer general\n2 3\n1\n2\n0\n-9007199254740993\n9007199254740993\n0\n");
  }

  @Test
  void aSkewSymmetricPatternIsRefusedAtOnce() throws IOException {
    Path file = folder.resolve("a.mtx");
    Files.writeString(file, BANNER + "coordinate pattern skew-symmetric\n2 2 1\n2 1\n");
    Matrices.assertRefused(
        INPUT, "Write it as real", () -> FormatCopies.prepare(file, InputOptions.DEFAULTS));
  }

  @Test
  void rowsAreNumberedInBlocksWhereMemoryIsShort() {
    RowChoice rows = new Choice(20_000_001, row -> row % 3 != 1);
    RowNumbers numbers =
        new RowNumbers(rows, ReadContext.quiet(Resources.defaults(), NumberType.FLOAT64));
    new Random(1)
        .longs(1000, 0, rows.rowCount())
        .forEach(row -> assertThat(numbers.of(row)).isEqualTo(row - (row + 1) / 3));
  }
}
