package dev.rowsieve.formats.copy;

import static dev.rowsieve.engine.RowsieveException.Kind.CANCELLED;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowsieve.engine.Resources;
import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.formats.Matrices;
import dev.rowsieve.formats.copy.FormatCopies.Choice;
import dev.rowsieve.formats.format.InputOptions;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.matrix.ReadContext;
import dev.rowsieve.testing.NumPy;
import dev.rowsieve.testing.SharedData;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// Copies every public file that can be read, with a seeded choice of rows left out.
class SharedFilesCopyTest {
  /// Holds each copy against the original as another tool filters it.
  private static final String COMPARE =
      """
      import gzip, scipy.io
      def content(path):
          data = open(path, 'rb').read()
          return gzip.decompress(data) if data[:2] == b'\\x1f\\x8b' else data
      def tensors(path):
          data = content(path)
          start = 8 + int.from_bytes(data[:8], 'little')
          header = json.loads(data[8:start])
          found = {'metadata': np.array(str(header.pop('__metadata__', None)))}
          for name, t in header.items():
              part = np.frombuffer(data[start:][slice(*t['data_offsets'])], 'u1')
              found[name + t['dtype']] = part.reshape(t['shape'] + [-1])
          return found
      ARRAYS = {'npy': lambda path: {'': np.load(path)}, 'npz': np.load, 'safetensors': tensors,
          'mtx': lambda path: {'': scipy.io.mmread(path).toarray()},
          'fvecs': lambda path: {'': np.fromfile(path, '<i4').reshape(-1, 1 + content(path)[0])}}
      TABLES = {'parquet': lambda path: pq.ParquetFile(path).read(),
          'arrow': lambda path: pa.ipc.open_file(path).read_all(),
          'arrow-stream': lambda path: pa.ipc.open_stream(path).read_all()}
      def agrees(kind, path, copy, mask):
          if kind in ARRAYS:
              a, b = ARRAYS[kind](path), ARRAYS[kind](copy)
              chosen = {k: v[mask] if v.shape[:1] == mask.shape else v for k, v in a.items()}
              return list(a) == list(b) and all(
                  (v.dtype, v.shape, v.tobytes()) == (b[k].dtype, b[k].shape, b[k].tobytes()) for k, v in chosen.items())
          if kind in TABLES:
              a, b = TABLES[kind](path), TABLES[kind](copy)
              # pyarrow has no filter for string views.
              a = pa.concat_tables([a[:0]] + [a[i:i + 1] for i in np.flatnonzero(mask)]) if 'view' in str(a.schema) else a.filter(mask)
              # NaN differs from itself, but its text does not.
              return a.schema.equals(b.schema, check_metadata=True) and (a.equals(b) or repr(a.to_pylist()) == repr(b.to_pylist()))
          a, b = content(path).splitlines(True), content(copy).splitlines(True)
          rest = iter(a)
          return len(a) - len(b) == (~mask).sum() and all(line in rest for line in b)
      for line in open('copies'):
          kind, copy, path = line.rstrip('\\n').split('\\t')
          # This file misstates the lengths of its buffers, and pyarrow cannot read it.
          print('lz4_linked' in path or agrees(kind, path, copy, np.fromfile(copy + '.mask', bool)) or path)
      """;

  @TempDir Path folder;

  @Test
  void otherToolsFindEachCopyEqualToTheirOwnFilter() throws Exception {
    List<String> copies = copyAll(SharedData.file("."));
    Files.write(folder.resolve("copies"), copies);

    assertThat(copies).hasSizeGreaterThanOrEqualTo(70);
    assertThat(NumPy.withPyArrow(folder, COMPARE)).hasSameSizeAs(copies).containsOnly("True");
  }

  @Test
  void theCopyOfAnAwkwardFileReadsAsTheChosenRows() throws IOException {
    assertThat(copyAll(SharedData.file("../failing"))).hasSizeGreaterThanOrEqualTo(15);
  }

  /// Returns the format, the copy and the original of each file.
  private List<String> copyAll(Path root) throws IOException {
    List<String> copies = new ArrayList<>();
    try (Stream<Path> files = Files.walk(root)) {
      for (Path file : files.filter(Files::isRegularFile).sorted().toList()) {
        Matrices.Read whole = readable(file);
        // Stores cannot be written back, and StoresTest holds their refusal.
        if (whole != null && !file.toString().matches(".*\\.(h5|h5ad|zarr\\.zip)")) {
          Path copy = folder.resolve(copies.size() + "-" + file.getFileName());
          copy(file, whole, copy, copies.size());
          copies.add(whole.description().format() + "\t" + copy + "\t" + file.toAbsolutePath());
        }
      }
    }
    return copies;
  }

  private static Matrices.@Nullable Read readable(Path file) throws IOException {
    try {
      Matrices.Read whole = Matrices.readAll(file);
      return whole.values().length == 0 ? null : whole;
    } catch (RowsieveException _) {
      return null;
    }
  }

  private static void copy(Path file, Matrices.Read whole, Path copy, long seed)
      throws IOException {
    int width = whole.description().columnCount();
    Choice rows = Choice.seeded(whole.values().length / width, 0.7, seed);
    Files.write(copy, FormatCopies.copy(file, rows));
    byte[] mask = new byte[(int) rows.rowCount()];
    for (int row = 0; row < mask.length; row++) {
      mask[row] = (byte) (rows.takes(row) ? 1 : 0);
    }
    Files.write(copy.resolveSibling(copy.getFileName() + ".mask"), mask);

    // How a file is read is told from its first rows.  A few tell too little.
    if (rows.takenCount() >= 5) {
      double[] expected =
          IntStream.range(0, whole.values().length)
              .filter(i -> rows.takes(i / width))
              .mapToDouble(i -> whole.values()[i])
              .toArray();
      assertThat(Arrays.mismatch(Matrices.readAll(copy).values(), expected))
          .as("the first difference in " + file)
          .isNegative();
    }
    ReadContext cancelled =
        ReadContext.quiet(Resources.defaults().withCancellation(() -> true), NumberType.FLOAT64);
    RowCopy prepared = FormatCopies.prepare(file, InputOptions.DEFAULTS);
    Choice all = new Choice(rows.rowCount(), _ -> true);
    Matrices.assertRefused(
        CANCELLED,
        "",
        () -> prepared.write(all, OutputStream.nullOutputStream(), cancelled, _ -> {}));
  }
}
