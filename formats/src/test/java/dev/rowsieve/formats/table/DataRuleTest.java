package dev.rowsieve.formats.table;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.formats.Matrices;
import dev.rowsieve.testing.NumPy;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/// The same table gives the same columns in every format.
class DataRuleTest {
  @TempDir static Path folder;

  @BeforeAll
  static void writeFiles() throws Exception {
    NumPy.withPyArrow(
        folder,
        """
        import os
        n = 12
        def both(name, table):
            table = pa.table(table)
            feather.write_feather(table, name + '.arrow')
            pq.write_table(table, name + '.parquet')
        frame = pd.DataFrame({'a': np.arange(n) / 2, 'wait': pd.to_timedelta(range(n), 's'), 'month': pd.period_range('2020-01', periods=n, freq='M'),
            'kind': pd.Categorical(['x', 'y'] * 6), 'ok': [True, False] * 6, 'b': np.arange(n) * 3, 'when': pd.date_range('2020', periods=n)})
        frame.index = pd.MultiIndex.from_product([[1, 2, 3], [10, 20, 30, 40]])
        frame.to_csv('first.csv')
        pd.read_csv('first.csv').to_csv('frame.csv', index=False)
        both('reread', pd.read_csv('first.csv'))
        frame['grade'] = pd.Categorical([1.5, 2.5] * 6)
        frame['year'] = pd.period_range('2000', periods=n, freq='Y')
        table = pa.Table.from_pandas(frame)
        both('frame', table)
        both('named', pa.Table.from_pandas(frame.rename_axis(['site', 'depth'])))
        both('arrow-alone', pa.Table.from_pandas(frame, preserve_index=False).replace_schema_metadata())
        with pq.ParquetWriter('pandas-alone.parquet', table.schema, store_schema=False) as out:
            out.write_table(table)
            out.add_key_value_metadata(table.schema.metadata)
        spark = {'fields': [{'name': 'wait', 'type': 'interval day to second'}]}
        pq.write_table(pa.table({'a': frame.a.values, 'wait': range(n), 'b': frame.b.values},
            metadata={'org.apache.spark.sql.parquet.row.metadata': json.dumps(spark)}), 'spark.parquet')

        label = list(range(n))
        ragged = [[0.5] * (4 + i % 5) for i in range(n)]
        vectors = [[0.5] * 4] * n
        both('ragged', {'label': label, 'v': ragged})
        both('counts', {'id': label, 'label': label, 'v': ragged})
        both('inside', {'label': label, 's': [{'v': v} for v in ragged]})
        both('null', {'label': label, 'v': pa.nulls(n, pa.list_(pa.float32()))})
        both('printed', {'label': label, 'v': [str(v) for v in vectors]})
        shaped = pa.field('v', pa.struct([('data', pa.list_(pa.float32())), ('shape', pa.list_(pa.int32(), 2))]),
            metadata={'ARROW:extension:name': 'arrow.variable_shape_tensor', 'ARROW:extension:metadata': '{}'})
        both('shaped', pa.table([label, [{'data': v, 'shape': [1, len(v)]} for v in ragged]], pa.schema([('label', pa.int64()), shaped])))
        both('measures', {'a': frame.a.values, 'b': label, 'v': ragged})
        both('tags', {'a': frame.a.values, 'b': label, 'tags': [[1] * (i % 5) for i in range(n)]})
        both('faulty', {'a': frame.a.values, 'b': label, 'v': ragged[1:5] + vectors[4:]})
        both('boxed', {'label': [[i] for i in label], 'v': [[v] for v in vectors]})
        both('fixed', {'tokens': [[1] * 9] * n, 'v': pa.array(vectors, pa.list_(pa.float32(), 4))})
        for ending in 'arrow', 'parquet':
            os.mkdir('shards.' + ending)
            for i, name in enumerate(['fixed', 'null', 'ragged']):
                os.link(f'{name}.{ending}', f'shards.{ending}/{i}')
        """);
  }

  private static Matrices.Read read(String name, String... select) throws IOException {
    return Matrices.readAll(folder.resolve(name), select);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "frame.arrow",
        "frame.parquet",
        "frame.csv",
        "named.arrow",
        "named.parquet",
        "reread.arrow",
        "reread.parquet",
        "arrow-alone.arrow",
        "arrow-alone.parquet",
        "pandas-alone.parquet",
        "spark.parquet"
      })
  void indexLevelsDurationsPeriodsAndCategoriesAreNotData(String name) throws IOException {
    Matrices.Read found = read(name);
    assertThat(found.description().names().used()).containsExactly("a", "b");
    assertThat(found.values()).startsWith(0, 0, 0.5, 3);
  }

  @Test
  void aLabelIsReadIfItIsNamed() throws IOException {
    assertThat(read("named.arrow", "depth", "wait").values())
        .isEqualTo(read("named.parquet", "depth", "wait").values())
        .startsWith(10, 0, 20);
  }

  @ParameterizedTest
  @ValueSource(strings = {".arrow", ".parquet"})
  void aLabelIsNeverFittedInPlaceOfVectorsThatCannotBeRead(String ending) throws IOException {
    for (String name : List.of("ragged", "counts", "inside", "null", "printed", "shaped")) {
      Matrices.assertRefused(RowsieveException.Kind.INPUT, "v' (", () -> read(name + ending));
      assertThat(read(name + ending, "label").values()).hasSize(12);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {".arrow", ".parquet"})
  void measurementsBesideRaggedVectorsAreReadWithAWarning(String ending) throws IOException {
    Matrices.Read found = read("measures" + ending);
    assertThat(found.description().names().used()).containsExactly("a", "b");
    assertThat(found.warnings()).singleElement().asString().contains("'v'", "lengths from 4 to 8");
    assertThat(read("tags" + ending).warnings()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {".arrow", ".parquet"})
  void vectorsGoBeforeLabelsAndTokensEvenIfAThirdOfThemAreWrong(String ending) throws IOException {
    for (String name : List.of("faulty", "boxed", "fixed")) {
      Matrices.Read found = read(name + ending);
      assertThat(found.description().names().used()).as(name).containsExactly("v");
      assertThat(found.values()).hasSize(48).endsWith(0.5);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {".arrow", ".parquet"})
  void theFirstShardGivesTheLengthOfTheOthersVectors(String ending) throws IOException {
    Matrices.Read found = read("shards" + ending);
    assertThat(found.values()).hasSize(3 * 48);
    assertThat(Arrays.stream(found.values()).filter(value -> value == 0.5)).hasSize(4 * (12 + 3));
    assertThat(found.warnings()).singleElement().asString().contains("row 1 of 'v' has 5 values");
  }
}
