package dev.rowsieve.formats.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowsieve.formats.Matrices;
import dev.rowsieve.formats.format.InputOptions;
import dev.rowsieve.formats.summary.Json;
import dev.rowsieve.formats.table.ColumnRequest;
import dev.rowsieve.testing.NumPy;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/// Has Python write stores and say what their own libraries read from them, and compares that.
final class StoreCases {
  /// `expect` notes one case. A masked value is a missing one.
  private static final String PRELUDE =
      """
      import itertools, os, shutil
      from scipy import sparse
      numbers = itertools.count()
      def expect(path: str, values: object, select: str = '', **more: object) -> None:
          values = values.toarray() if sparse.issparse(values) else values
          flat = np.ma.filled(np.ma.asarray(values).astype('f8'), -np.inf)
          name = f'expected{next(numbers)}.npy'
          np.save(name, np.ascontiguousarray(flat.reshape(len(flat), -1)))
          print(json.dumps(dict(path=path, expected=name, select=select, **more)))
      def draw(random: np.random.Generator, choices: list) -> object:
          return choices[random.integers(len(choices))]
      def values(random: np.random.Generator, shape: tuple, dtype: str) -> np.ndarray:
          kind = np.dtype(dtype).kind
          some = random.normal(size=shape) * 30 if kind == 'f' else random.integers(0, 2 if kind == 'b' else 120, shape)
          some = some * random.choice([-1, 1], shape) if kind == 'i' else some
          return (some * (random.random(shape) < draw(random, [0.05, 0.6, 1]))).astype(dtype)
      def box(random: np.random.Generator, shape: tuple) -> tuple:
          return tuple(slice(start, random.integers(start, size) + 1) for size in shape for start in [random.integers(size)])
      TYPES = ['<f4', '>f4', '<f8', '>f8', '<f2', '>f2', 'i1', 'u1', '<i2', '>u2', '>i4', '<u4', '<i8', '>u8', '?']
      """;

  private StoreCases() {}

  static List<String> write(Path folder, String script) throws Exception {
    return NumPy.withStores(folder, PRELUDE + script);
  }

  /// A case may give the `id` columns to ask for, and then expect `ids` and column `names`.
  static void assertAllMatch(Path folder, int caseCount, String script) throws Exception {
    List<String> lines = write(folder, script);
    assertThat(lines).hasSize(caseCount);
    for (String line : lines) {
      Map<String, Object> wanted = Json.parse(line);
      String select = (String) wanted.get("select");
      String title = line.substring(0, Math.min(300, line.length()));
      InputOptions options =
          InputOptions.DEFAULTS.requesting(
              new ColumnRequest(
                  select.isEmpty() ? List.of() : List.of(select), texts(wanted.get("id"))));
      Matrices.Read found = Matrices.readAll(folder.resolve((String) wanted.get("path")), options);
      Matrices.Read expected = Matrices.readAll(folder.resolve((String) wanted.get("expected")));
      assertThat(found.description().rowCount())
          .as(title)
          .isEqualTo(expected.description().rowCount());
      assertThat(Arrays.mismatch(found.values(), expected.values())).as(title).isEqualTo(-1);
      assertThat(found.ids()).as(title).isEqualTo(texts(wanted.get("ids")));
      assertThat(found.description().columnNames()).as(title).isEqualTo(texts(wanted.get("names")));
    }
  }

  private static List<String> texts(Object list) {
    return list == null ? List.of() : ((List<?>) list).stream().map(String.class::cast).toList();
  }
}
