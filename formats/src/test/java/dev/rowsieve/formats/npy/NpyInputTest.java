package dev.rowsieve.formats.npy;

import static dev.rowsieve.engine.RowsieveException.Kind.INPUT;
import static dev.rowsieve.formats.Matrices.assertRefused;
import static dev.rowsieve.formats.Matrices.open;
import static dev.rowsieve.formats.Matrices.read;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowsieve.engine.RowSource;
import dev.rowsieve.formats.Matrices;
import dev.rowsieve.formats.bytes.IoMode;
import dev.rowsieve.formats.format.InputOptions;
import dev.rowsieve.formats.matrix.Description;
import dev.rowsieve.formats.matrix.FileRows;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.testing.NumPy;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class NpyInputTest {
  @TempDir Path folder;

  @Test
  void readsEveryTypeOrderAndVersionThatNumPyWrites() throws Exception {
    List<String> names =
        NumPy.run(
            folder,
            """
        random = np.random.default_rng(1)
        for i, kind in enumerate('f2 f4 f8 i1 i2 i4 i8 u1 u2 u4 u8 b1'.split()):
          if kind[0] in 'iu':
            limits = np.iinfo(kind)
            a = random.integers(limits.min, limits.max, (67, 5), dtype=kind, endpoint=True)
          else:
            a = random.normal(size=(67, 5)).round(0 if kind == 'b1' else 9).astype(kind)
          for order in '<>':
            for layout in 'CF':
              name = f'{kind}{layout}{ord(order)}'
              with open(name, 'wb') as file:
                stored = a.astype(order + kind, order=layout)
                np.lib.format.write_array(file, stored, version=(i % 3 + 1, 0))
              a.astype('>f8').tofile(name + '.expected')
              print(name)
        """);
    assertThat(names).hasSize(48);
    for (String name : names) {
      double[] expected = new double[67 * 5];
      ByteBuffer.wrap(Files.readAllBytes(folder.resolve(name + ".expected")))
          .asDoubleBuffer()
          .get(expected);
      for (IoMode io : IoMode.values()) {
        assertThat(read(open(folder.resolve(name), io))).as(name).isEqualTo(expected);
      }
    }
  }

  @Test
  void theFirstDimensionCountsTheRows() throws Exception {
    NumPy.run(
        folder, "np.save('cube', np.arange(24.).reshape(2, 3, 4)); np.save('line', np.ones(7))");
    FileRows cube = open(folder.resolve("cube.npy"));
    assertThat(cube.description()).isEqualTo(new Description("npy", 2, 12, NumberType.FLOAT64));
    assertThat(read(cube)).isEqualTo(IntStream.range(0, 24).asDoubleStream().toArray());
    assertThat(open(folder.resolve("line.npy")).description())
        .isEqualTo(new Description("npy", 7, 1, NumberType.FLOAT64));
  }

  @Test
  void flattensFortranOrderAsNumPyDoes() throws Exception {
    NumPy.run(folder, "np.save('a', np.asfortranarray(np.arange(120.).reshape(2, 3, 4, 5)))");
    double[] expected = IntStream.range(0, 120).asDoubleStream().toArray();
    assertThat(read(open(folder.resolve("a.npy")))).isEqualTo(expected);
    assertThat(Matrices.readPiped(folder.resolve("a.npy"), InputOptions.DEFAULTS).values())
        .isEqualTo(expected);
  }

  @Test
  void refusesWhatIsNotOneMatrixOfRealNumbers() throws Exception {
    NumPy.run(
        folder,
        """
        np.save('pickled', np.array([{}]))
        np.save('named fields', np.zeros(3, dtype=[('shape', 'f4')]))
        np.save('not a supported number type', np.zeros((2, 2), complex))
        np.save('single number', np.float32(1))
        with open('appended.npy', 'wb') as file:
          np.save(file, np.eye(2)); np.save(file, np.eye(2))
        with open('truncated.npy', 'wb') as file:
          header = {'descr': '<f8', 'fortran_order': True, 'shape': (2**62, 8)}
          np.lib.format.write_array_header_1_0(file, header)
        """);
    for (String finding :
        List.of(
            "pickled",
            "named fields",
            "not a supported number type",
            "single number",
            "appended",
            "truncated")) {
      // Renamed, so that the file's name in the message cannot stand in for the finding.
      Path file = Files.move(folder.resolve(finding + ".npy"), folder.resolve("x"));
      assertRefused(INPUT, finding, () -> open(file));
      Files.delete(file);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"READ", "MMAP"})
  void reachesValuesBeyondTwoToThe31(IoMode io) throws IOException {
    long rows = (1L << 30) + 5;
    byte[] header = NpyOutput.header(NumberType.UINT8, rows, 3);
    Path path = folder.resolve("sparse.npy");
    try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "rw")) {
      file.write(header);
      file.seek(header.length + (rows - 1) * 3);
      file.write(new byte[] {7, 8, 9});
    }
    FileRows matrix = open(path, io);
    try (RowSource.Reader reader = matrix.newReader()) {
      assertThat(read(matrix, reader, rows - 2, 2)).containsExactly(0, 0, 0, 7, 8, 9);
    }
  }
}
