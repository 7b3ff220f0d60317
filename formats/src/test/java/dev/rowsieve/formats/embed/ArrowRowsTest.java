package dev.rowsieve.formats.embed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rowsieve.engine.Resources;
import dev.rowsieve.engine.RowSource;
import dev.rowsieve.engine.RowStream;
import dev.rowsieve.formats.Matrices;
import dev.rowsieve.formats.OutputFormat;
import dev.rowsieve.testing.NumPy;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.math.BigDecimal;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.BigIntVector;
import org.apache.arrow.vector.DecimalVector;
import org.apache.arrow.vector.Float4Vector;
import org.apache.arrow.vector.VarCharVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.complex.ListVector;
import org.apache.arrow.vector.complex.impl.UnionListWriter;
import org.apache.arrow.vector.ipc.ArrowFileReader;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.apache.arrow.vector.ipc.ArrowStreamReader;
import org.apache.arrow.vector.ipc.ArrowStreamWriter;
import org.apache.arrow.vector.types.pojo.Schema;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ArrowRowsTest {
  private final RootAllocator allocator = new RootAllocator();

  @AfterEach
  void everyBufferIsFreed() {
    allocator.close();
  }

  /// Nulls become -1.
  private static double[] values(RowStream rows) throws IOException {
    DoubleStream.Builder values = DoubleStream.builder();
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment block = arena.allocate(100L * rows.columnCount() * Double.BYTES);
      for (int count = rows.read(100, block); count > 0; count = rows.read(100, block)) {
        for (int i = 0; i < count * rows.columnCount(); i++) {
          values.add(rows.precision().isMissing(block, i) ? -1 : rows.precision().get(block, i));
        }
      }
    }
    return values.build().toArray();
  }

  /// Reads `root` as two batches.
  private ArrowReader twice(VectorSchemaRoot root) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (root;
        ArrowStreamWriter writer = new ArrowStreamWriter(root, null, bytes)) {
      writer.writeBatch();
      writer.writeBatch();
    }
    return new ArrowStreamReader(new ByteArrayInputStream(bytes.toByteArray()), allocator);
  }

  /// A column `v` whose lists count from 0.
  private VectorSchemaRoot lists(int... lengths) {
    ListVector lists = ListVector.empty("v", allocator);
    UnionListWriter writer = lists.getWriter();
    for (int length : lengths) {
      writer.startList();
      for (int i = 0; i < length; i++) {
        writer.writeFloat4(i);
      }
      writer.endList();
    }
    lists.setValueCount(lengths.length);
    return VectorSchemaRoot.of(lists);
  }

  @ParameterizedTest
  @EnumSource(names = {"ARROW_LIST", "ARROW_TABLE"})
  void arrowsOwnReaderGivesBackWhatWasWritten(OutputFormat format, @TempDir Path folder)
      throws IOException {
    double[][] rows = new double[250][7];
    for (int i = 0; i < 250 * 7; i++) {
      rows[i / 7][i % 7] = i / 3.0;
    }
    format.write(folder.resolve("a"), RowSource.of(rows), Resources.defaults());

    try (ArrowReader reader =
        new ArrowFileReader(FileChannel.open(folder.resolve("a")), allocator)) {
      assertThat(values(ArrowRows.of(reader)))
          .isEqualTo(Arrays.stream(rows).flatMapToDouble(Arrays::stream).toArray());
    }
  }

  @Test
  void aTableGivesItsNumberColumnsWithTheirNulls() throws IOException {
    Float4Vector floats = new Float4Vector("f", allocator);
    BigIntVector longs = new BigIntVector("n", allocator);
    floats.setSafe(0, 1.5f);
    longs.setSafe(0, 1L << 40);
    longs.setSafe(1, 3);
    VectorSchemaRoot root =
        VectorSchemaRoot.of(floats, new VarCharVector("text", allocator), longs);
    root.setRowCount(2);

    try (ArrowReader reader = twice(root)) {
      assertThatThrownBy(() -> ArrowRows.of(reader, "text"))
          .hasMessageContaining("'text' (utf8) cannot be used");
      assertThat(values(ArrowRows.of(reader)))
          .containsExactly(1.5, 0x1p40, -1, 3, 1.5, 0x1p40, -1, 3);
    }
  }

  @Test
  void decimalsAreNumbersAndAPandasIndexIsNot() throws IOException {
    DecimalVector prices = new DecimalVector("price", allocator, 10, 2);
    BigIntVector index = new BigIntVector("day", allocator);
    prices.setSafe(0, new BigDecimal("12.34"));
    index.setSafe(0, 7);
    Schema schema =
        new Schema(
            List.of(index.getField(), prices.getField()),
            Map.of("pandas", "{\"index_columns\": [\"day\"]}"));
    VectorSchemaRoot root = new VectorSchemaRoot(schema, List.of(index, prices), 1);
    root.setRowCount(1);
    try (ArrowReader reader = twice(root)) {
      assertThat(values(ArrowRows.of(reader))).containsExactly(12.34, 12.34);
    }
  }

  @Test
  void anEmptyListIsARowOfMissingValues() throws IOException {
    try (ArrowReader reader = twice(lists(0, 2))) {
      assertThat(values(ArrowRows.of(reader))).containsExactly(-1, -1, 0, 1, -1, -1, 0, 1);
    }
  }

  @Test
  void aListOfTheWrongLengthIsARowOfMissingValuesEvenIfItIsTheFirst() throws IOException {
    try (ArrowReader reader = twice(lists(3, 2, 2))) {
      assertThat(values(ArrowRows.of(reader)))
          .containsExactly(-1, -1, 0, 1, 0, 1, -1, -1, 0, 1, 0, 1);
    }
  }

  @Test
  void choosesAndReadsAsTheCommandLineDoes(@TempDir Path folder) throws Exception {
    NumPy.withPyArrow(
        folder,
        """
    def save(name, table):
        feather.write_feather(pa.table(table), name, compression='uncompressed', chunksize=3)
    rows = np.arange(24.0).reshape(4, 6)
    frame = pd.DataFrame({'a': rows[:, 0], 'wait': pd.to_timedelta(range(4), 's'), 'grade': pd.Categorical([1, 2] * 2),
        'year': pd.period_range('2000', periods=4, freq='Y'), 'b': rows[:, 1]}, pd.MultiIndex.from_product([[1, 2], [3, 4]], names=['p', 'q']))
    save('frame', frame)
    save('views', {'label': range(4), 'v': pa.ListViewArray.from_arrays([6, 0, 3, 18], [6] * 4, rows.ravel())})
    save('nested', {'label': range(4), 'v': pa.array(rows.reshape(4, 2, 3).tolist(), pa.large_list(pa.list_(pa.float32(), 3)))})
    save('struct', {'label': range(4), 's': [None] + [{'id': 1, 'v': row} for row in rows[1:].tolist()]})
    save('tensor', {'t': pa.ExtensionArray.from_storage(pa.fixed_shape_tensor(pa.float64(), [2, 3], permutation=[1, 0]),
        pa.FixedSizeListArray.from_arrays(rows.ravel(), 6))})
    """);
    for (String name : List.of("frame", "views", "nested", "struct", "tensor")) {
      double[] expected =
          Arrays.stream(Matrices.readAll(folder.resolve(name)).values())
              .map(value -> value == Matrices.NULL ? -1 : value)
              .toArray();
      try (ArrowReader reader =
          new ArrowFileReader(FileChannel.open(folder.resolve(name)), allocator)) {
        assertThat(values(ArrowRows.of(reader)))
            .as(name)
            .hasSize(name.equals("frame") ? 8 : 24)
            .isEqualTo(expected);
      }
    }
  }
}
