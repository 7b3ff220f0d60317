package dev.rowsieve.formats.parquet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.formats.InputFormats;
import dev.rowsieve.formats.Matrices;
import dev.rowsieve.formats.bytes.FileSource;
import dev.rowsieve.formats.format.InputOptions;
import dev.rowsieve.formats.matrix.SequentialMatrix;
import dev.rowsieve.formats.matrix.SparseMatrix;
import dev.rowsieve.testing.NumPy;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// Which columns are read, and how vectors become rows.
class ParquetColumnsTest {
  private static final double NULL = Matrices.NULL;

  @TempDir static Path folder;

  @BeforeAll
  static void writeFiles() throws Exception {
    NumPy.withPyArrow(
        folder,
        """
        import os
        write = lambda path, **columns: pq.write_table(pa.table(columns), path, row_group_size=7)
        pq.write_table(pa.Table.from_arrays([[{'x': -1.0, 'y': -2.0, 'id': 9}], [1.0], [2.0], [3.0], [4.0], [7]],
            ['p', 'x', 'p.y', 'twice', 'twice', 'id']), 'names')
        write('short', v=[[1.0] * {0: 2, 25: 4}.get(i, 3) for i in range(40)])
        write('shapes', v=[[[1, 2], [3, 4]]] * 20 + [[[1, 2, 3], [4]], [None, [3, 4]], [[1, 2]], [[5, 6], [7, 8]]])
        write('ranks', label=[1.0], flat=[[1.0, 2.0]], nested=[[[3.0], [4.0]]], s=[{'v': [5.0, 6.0]}])
        write('inside', label=[1.0], s=[{'v': [5.0, 6.0]}])
        write('beside', a=[1.0], b=[2.0], s=[{'v': [5.0, 6.0]}])

        spark = pa.struct([('type', pa.int8()), ('size', pa.int32()), ('indices', pa.list_(pa.int32())), ('values', pa.list_(pa.float64()))])
        dense = lambda *values: {'type': 1, 'values': values}
        thin = lambda size, indices, values: {'type': 0, 'size': size, 'indices': indices, 'values': values}
        def vectors(path, rows):
            write(path, label=np.arange(len(rows)), features=pa.array(rows, spark))
        vectors('mixed', [dense(1, 2), thin(3, [0, 2], [4, 5]), None, thin(3, [], []), thin(3, [3], [1]), thin(3, [1], [])] + [dense(1, None, 3)] * 10)
        os.mkdir('shards')
        vectors('shards/a', [thin(100, [i], [i + 1]) for i in range(2)] + [None])
        vectors('shards/b', [dense(*range(100))])
        os.mkdir('reversed')
        os.link('shards/a', 'reversed/b')
        os.link('shards/b', 'reversed/a')

        add = pa.struct([('path', pa.string()), ('partitionValues', pa.map_(pa.string(), pa.string()))])
        write('log', add=pa.array([None, {'path': 'a', 'partitionValues': [('day', '1'), ('site', None)]}], add))
        """);
  }

  private static Matrices.Read read(String name, String... select) throws IOException {
    return Matrices.readAll(folder.resolve(name), select);
  }

  @Test
  void aColumnIsNeverMistakenForAFieldOfTheSameName() throws IOException {
    assertThat(read("names").values()).containsExactly(1, 2, 3, 4, 7);
    assertThat(read("names", "x", "p.x").values()).containsExactly(1, -1);
    assertThat(Matrices.readAll(folder.resolve("names"), Matrices.withIds("id", "p.id")).ids())
        .containsExactly("7", "9");
  }

  @Test
  void anAmbiguousNameIsSaidToBe() throws IOException {
    Matrices.Read shadowed = read("names", "p.y");
    assertThat(shadowed.values()).containsExactly(2);
    assertThat(shadowed.warnings()).singleElement().asString().contains("'p.y' is ambiguous");
    Matrices.assertRefused(
        RowsieveException.Kind.OPTION, "several columns are called", () -> read("names", "twice"));
  }

  @Test
  void aVectorOfTheWrongLengthIsMissingEvenIfItIsTheFirst() throws IOException {
    Matrices.Read found = read("short");
    assertThat(found.values())
        .containsExactly(
            IntStream.range(0, 120).mapToDouble(i -> i / 3 % 25 == 0 ? NULL : 1).toArray());
    assertThat(found.warnings())
        .singleElement()
        .asString()
        .contains("row 0 of 'v' has 2 values, but most have 3. It and 1 more");
  }

  @Test
  void nestedListsMustAgreeInShapeAndNotJustInSize() throws IOException {
    Matrices.Read found = read("shapes");
    assertThat(Arrays.copyOfRange(found.values(), 76, 96))
        .containsExactly(
            1, 2, 3, 4, NULL, NULL, NULL, NULL, NULL, NULL, 3, 4, NULL, NULL, NULL, NULL, 5, 6, 7,
            8);
    assertThat(found.warnings()).singleElement().asString().contains("row 20 of 'v' has inner");
  }

  @Test
  void thePlainestVectorIsTakenUnlessAnotherIsNamed() throws IOException {
    assertThat(read("ranks").values()).containsExactly(1, 2);
    assertThat(read("ranks", "nested").values()).containsExactly(3, 4);
    assertThat(read("ranks", "s.v").values()).containsExactly(5, 6);
    assertThat(read("inside").values()).containsExactly(5, 6);
    assertThat(read("beside").values()).containsExactly(1, 2);
  }

  @Test
  void sparkVectorsMayBeDenseAndSparseInOneColumn() throws IOException {
    Matrices.Read found = read("mixed");
    assertThat(found.description().names().used()).containsExactly("features");
    assertThat(found.values())
        .hasSize(48)
        .startsWith(
            NULL, NULL, NULL, 4, 0, 5, NULL, NULL, NULL, 0, 0, 0, NULL, NULL, NULL, NULL, NULL,
            NULL, 1, NULL, 3);
    assertThat(found.warnings())
        .singleElement()
        .asString()
        .contains("row 0 of 'features' has 2 values, but most have 3. It and 2 more");
  }

  @Test
  void wideSparseVectorsStaySparseAndShardsOfBothKindsGoTogether() throws IOException {
    assertThat(InputFormats.open(source("shards/a"), InputOptions.DEFAULTS))
        .isInstanceOf(SparseMatrix.class);
    assertThat(InputFormats.open(source("shards/b"), InputOptions.DEFAULTS))
        .isInstanceOf(SequentialMatrix.class);
    double[] thin = new double[300];
    thin[0] = 1;
    thin[101] = 2;
    Arrays.fill(thin, 200, 300, NULL);
    double[] dense = IntStream.range(0, 100).asDoubleStream().toArray();
    Matrices.Read sparseFirst =
        Matrices.readAll(folder.resolve("shards"), Matrices.withIds("label"));
    assertThat(sparseFirst.values()).hasSize(400).startsWith(thin).endsWith(dense);
    assertThat(sparseFirst.ids()).containsExactly("0", "1", "2", "0");
    assertThat(read("reversed").values()).hasSize(400).startsWith(dense).endsWith(thin);
  }

  @Test
  void theLeavesOfStructsAndMapsCanBeReadAsText() {
    try (ParquetFile file = ParquetFile.open(source("log"));
        TextRows rows = new TextRows(file, file.root().child("add").leaves().toList())) {
      assertThat(file.metadata("ARROW:schema")).isNotEmpty();
      assertThat(rows.next()).isTrue();
      assertThat(rows.cell(0)).isNull();
      assertThat(rows.items(1)).isEmpty();
      assertThat(rows.next()).isTrue();
      assertThat(rows.cell(0)).isEqualTo("a");
      assertThat(rows.items(1)).containsExactly("day", "site");
      assertThat(rows.items(2)).containsExactly("1", null);
      assertThat(rows.next()).isFalse();
    }
  }

  private static FileSource source(String name) {
    return FileSource.of(folder.resolve(name), InputOptions.DEFAULTS.io());
  }
}
