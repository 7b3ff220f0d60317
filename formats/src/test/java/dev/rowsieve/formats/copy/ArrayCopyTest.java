package dev.rowsieve.formats.copy;

import static dev.rowsieve.engine.RowsieveException.Kind.INPUT;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowsieve.formats.Matrices;
import dev.rowsieve.formats.copy.FormatCopies.Choice;
import dev.rowsieve.formats.format.CsvOptions;
import dev.rowsieve.formats.format.InputOptions;
import dev.rowsieve.formats.format.RawOptions;
import dev.rowsieve.formats.table.ColumnRequest;
import dev.rowsieve.testing.NumPy;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArrayCopyTest {
  /// `choices` pairs the prefixes of [FormatCopies#writeBeside] with the rows that they stand for.
  static final String CHOICES =
      "choices = lambda n: [('third.', np.arange(n) % 3 != 1), ('none.', np.zeros(n, bool))]\n";

  @TempDir Path folder;

  @Test
  void numPyReadsACopyAsItsOwnChoiceOfRows() throws Exception {
    List<String> names =
        NumPy.run(
            folder,
            """
            import itertools
            random = np.random.default_rng(1)
            kinds = itertools.product(['<f2', '>f4', '<f8', 'u1', '>i8', '?'], [(), (70,), (3, 2, 5)], 'CF')
            for i, (dtype, shape, order) in enumerate(kinds):
                a = random.integers(0, 3, (1000,) + shape).astype(dtype).copy(order)
                with open(f'{i}.npy', 'wb') as out:
                    np.lib.format.write_array(out, a, (1 + i % 3, 0))
                print(f'{i}.npy')
            """);
    for (String name : names) {
      Path file = folder.resolve(name);
      FormatCopies.writeBeside(file, 1000);
      assertThat(FormatCopies.copy(file, new Choice(1000, _ -> true)))
          .isEqualTo(Files.readAllBytes(file));
    }
    String check =
        """
        for i in range(36):
            a = np.load(f'{i}.npy')
            for prefix, rows in choices(1000):
                b = np.load(f'{prefix}{i}.npy')
                print(np.array_equal(b, a[rows]) and b.dtype == a.dtype and b.flags.f_contiguous >= a.flags.f_contiguous)
        """;
    assertThat(NumPy.run(folder, CHOICES + check)).hasSize(72).containsOnly("True");
  }

  @Test
  void arraysWithAsManyRowsFollowTheMatrixOfAnArchive() throws Exception {
    NumPy.run(
        folder,
        """
        import zipfile
        random = np.random.default_rng(1)
        record = np.zeros(500, [('shape', 'i2', (2,)), ('name', 'S3')])
        record['name'] = np.arange(500)
        arrays = dict(y=np.arange(500) % 7, X=random.normal(size=(500, 90)), größe=np.arange(500).astype('U9'),
            day=np.arange(500).astype('M8[D]'), record=record, wide=np.asfortranarray(random.random((500, 2, 3))),
            none=np.zeros((500, 0)), mean=np.ones(90), seed=np.array(500), notes=np.array([{}, 1], object))
        np.savez('stored.npz', **arrays)
        np.savez_compressed('deflated.npz', **arrays)
        with zipfile.ZipFile('stored.npz', 'a') as archive:
            archive.writestr('README', 'as it was')
            archive.comment = b'kept'
        """);
    FormatCopies.writeBeside(folder.resolve("stored.npz"), 500, "X");
    FormatCopies.writeBeside(folder.resolve("deflated.npz"), 500, "X");
    String check =
        """
        for name in ['stored.npz', 'deflated.npz']:
            for prefix, rows in choices(500):
                a, b = np.load(name, allow_pickle=True), np.load(prefix + name, allow_pickle=True)
                print(a.files == b.files and a.zip.comment == b.zip.comment and b.zip.testzip() is None)
                print(all(x.compress_type == y.compress_type for x, y in zip(a.zip.infolist(), b.zip.infolist())))
                print(all(np.array_equal(b[k], a[k] if k in ('mean', 'seed', 'notes', 'README') else a[k][rows]) for k in a))
        """;
    assertThat(NumPy.run(folder, CHOICES + check)).hasSize(12).containsOnly("True");
    assertThat(Matrices.open(folder.resolve("third.stored.npz"), "X").rowCount()).isEqualTo(333);
    List<String> warnings = new ArrayList<>();
    InputOptions options = InputOptions.DEFAULTS.selecting(List.of("X"));
    FormatCopies.copy(folder.resolve("stored.npz"), options, new Choice(500, _ -> true), warnings);
    assertThat(warnings).singleElement().asString().contains("'y'").doesNotContain("'X'", "'mean'");
  }

  @Test
  void pickledLabelsAreRefusedAtOnce() throws Exception {
    NumPy.run(
        folder,
        """
        np.savez('plain.npz', X=np.ones((3, 2)), y=np.array(['a', 'b', None]))
        np.savez('field.npz', X=np.ones((3, 2)), y=np.zeros(3, [('a', 'f4'), ('b', 'O')]))
        """);
    for (String name : List.of("plain.npz", "field.npz")) {
      Matrices.assertRefused(
          INPUT,
          "'y' has as many rows as the matrix, but holds pickled",
          () -> FormatCopies.prepare(folder.resolve(name), InputOptions.DEFAULTS));
    }
  }

  @Test
  void safetensorsKeepTheirMetadataAndStayDense() throws Exception {
    String tensors =
        """
        random = np.random.default_rng(1)
        tensors = {'ids': np.arange(1000), 'vectors': random.random((1000, 70), 'f4'), 'mask': random.random(1000) < .5}
        tensors = {**{f'bias {i}': np.full(i % 3, i) for i in range(400)}, **tensors, 'last': np.ones(3, 'u1')}
        metadata = {'note': 'größe [1000]', 'shape': '1000'}
        """;
    String write =
        """
        header, data = {'__metadata__': metadata}, b''
        for name, a in tensors.items():
            dtype = 'BOOL' if a.dtype == bool else a.dtype.kind.upper() + str(8 * a.itemsize)
            header[name] = {'dtype': dtype, 'shape': a.shape, 'data_offsets': [len(data), len(data) + a.nbytes]}
            data += a.tobytes()
        text = json.dumps(header, sort_keys=True, ensure_ascii=False).encode()
        open('a', 'wb').write(len(text).to_bytes(8, 'little') + text + data)
        """;
    NumPy.run(folder, tensors + write);
    FormatCopies.writeBeside(folder.resolve("a"), 1000);
    String check =
        """
        for prefix, rows in choices(1000):
            file = open(prefix + 'a', 'rb')
            header = json.loads(file.read(int.from_bytes(file.read(8), 'little')))
            start, same = file.tell(), header['__metadata__'] == metadata
            for name, a in tensors.items():
                a, at = a[rows] if len(a) == 1000 else a, file.tell() - start
                same &= header[name]['shape'] == list(a.shape) and header[name]['data_offsets'] == [at, at + a.nbytes]
                same &= file.read(a.nbytes) == a.tobytes()
            print(same and not file.read())
        """;
    assertThat(NumPy.run(folder, CHOICES + tensors + check)).containsExactly("True", "True");
  }

  @ParameterizedTest
  @CsvSource({"a.fvecs,4,0", "a.bvecs,1,0", "a.ivecs,4,0", "a.f16,2,0", "a.f64,8,13"})
  void recordsAreCopiedWithWhatPrecedesThem(String name, int valueBytes, int offset)
      throws IOException {
    Random random = new Random(1);
    boolean isRaw = !name.endsWith("vecs");
    Choice rows = Choice.seeded(9000, 0.6, 2);
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    ByteArrayOutputStream chosen = new ByteArrayOutputStream();
    for (int row = -1; row < rows.rowCount(); row++) {
      byte[] bytes = new byte[row < 0 ? offset : 11 * valueBytes + (isRaw ? 0 : 4)];
      random.nextBytes(bytes);
      if (row >= 0 && !isRaw) {
        ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).putInt(11);
      }
      all.writeBytes(bytes);
      chosen.writeBytes(row < 0 || rows.takes(row) ? bytes : new byte[0]);
    }
    Path file = Files.write(folder.resolve(name), all.toByteArray());
    RawOptions raw = isRaw ? new RawOptions(11, null, (long) offset) : RawOptions.NONE;
    InputOptions options = Matrices.options(raw, ColumnRequest.BY_TYPE, CsvOptions.AUTO, false);
    List<String> warnings = new ArrayList<>();
    assertThat(FormatCopies.copy(file, options, rows, warnings)).isEqualTo(chosen.toByteArray());
    assertThat(warnings).hasSize(offset > 0 ? 1 : 0);
    for (long judged : new long[] {8999, 9001}) {
      Matrices.assertRefused(
          INPUT,
          (judged < 9000 ? "more" : "fewer") + " rows than the " + judged,
          () -> FormatCopies.copy(file, options, new Choice(judged, _ -> true), warnings));
    }
  }
}
