package dev.rowsieve.formats.jsonl;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowsieve.formats.Matrices;
import dev.rowsieve.formats.format.InputOptions;
import dev.rowsieve.testing.NumPy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/// Other tools write the files, and Python's `json` says what each line holds.
class JsonLinesOracleTest {
  private static final String FILES =
      """
      import gzip, os, duckdb, polars as pl
      rng = np.random.default_rng(1)
      n, d = 4000, 12
      a = rng.normal(size=(n, d)) * 10.0 ** rng.integers(-8, 9, (n, d))
      odd = ['a"b', 'c\\\\', '\\u00e9\\U0001F600', '{"x": [1]}', 'tab\\t/', '\\u2028']
      ids = [odd[i % 6] + str(i) for i in range(n)]

      def expect(name, row, key):
          rows, keys = [], []
          for line in open(name, 'rb').read().split(b'\\n'):
              if not line.strip(b' \\t\\r'):
                  continue
              try:
                  record = json.loads(line.decode('utf-8', 'replace'), strict=False)
                  values = [-np.inf if v is None else float(v) for v in row(record)]
                  keys.append(key(record))
              except (ValueError, KeyError, TypeError):
                  values = []
              rows.append(values if len(values) == d else [-np.inf] * d)
          np.save(name + '.npy', np.array(rows))
          open(name + '.ids', 'w', encoding='utf-8').write('\\n'.join(keys))

      def dump(name, records, end='\\n', **how):
          open(name, 'wb').write(''.join(json.dumps(r, **how) + end for r in records).encode())

      vectors = {'id': ids, 'label': list(range(n)), 'v': a.tolist()}
      pd.DataFrame(vectors).to_json('pandas', orient='records', lines=True)
      frame = pl.DataFrame(vectors)
      frame.write_ndjson('polars')
      table = pa.table(vectors)
      duckdb.sql("copy (from \\"table\\") to 'duckdb' (format json)")
      records = [dict(zip(vectors, r)) for r in zip(*vectors.values())]
      dump('python', records, '\\r\\n', ensure_ascii=False)
      dump('shuffled', [{k: r[k] for k in rng.permutation(list(r))} for r in records], ' \\n\\n', separators=(' , ', ' : '))
      for name in 'pandas', 'polars', 'duckdb', 'python', 'shuffled':
          expect(name, lambda r: r['v'], lambda r: r['id'])

      names = ['x/%d \\u00e9' % j for j in range(d)]
      gaps = pd.DataFrame(np.where(rng.random((n, d)) < 0.02, np.nan, a), columns=names).assign(id=ids, ok=True)
      gaps.to_json('columns', orient='records', lines=True)
      dump('omitted', [{k: v for k, v in r.items() if v == v} for r in gaps.to_dict('records')])
      dump('nans', gaps.to_dict('records'))
      for name in 'columns', 'omitted', 'nans':
          expect(name, lambda r: [r.get(k) for k in sorted(names, key=names.index)], lambda r: r['id'])

      dump('batch', [{'id': r['id'], 'response': {'status': 200, 'body': {'data': [{'index': 0, 'embedding': r['v']}], 'usage': {'tokens': 7}}}, 'error': None} for r in records])
      expect('batch', lambda r: r['response']['body']['data'][0]['embedding'], lambda r: r['id'])
      dump('images', [{'id': r['id'], 'v': np.reshape(r['v'], (2, 3, 2)).tolist()} for r in records])
      expect('images', lambda r: np.ravel(r['v']), lambda r: r['id'])
      dump('printed', [{'id': r['id'], 'v': json.dumps(r['v'])} for r in records])
      expect('printed', lambda r: json.loads(r['v']), lambda r: r['id'])

      lines = open('python', 'rb').read().split(b'\\n')[:-1]
      for i in range(3, n, 3):
          line = bytearray(lines[i])
          at = int(rng.integers(len(line)))
          line[at:at + int(rng.choice([0, 1, 1, 999]))] = rng.choice(list('{}[]",:\\\\-+0 x') + ['']).encode()
          lines[i] = bytes(line)
      open('altered', 'wb').write(b'\\n'.join(lines))
      expect('altered', lambda r: r['v'], lambda r: '')

      text = open('polars', 'rb').read()
      open('packed.gz', 'wb').write(gzip.compress(text, 1))
      open('packed.zst', 'wb').write(pa.compress(text, 'zstd', asbytes=True))
      open('utf16', 'wb').write(text.decode().encode('utf-16'))
      open('marked', 'wb').write(text.decode().encode('utf-8-sig')[:-1])
      os.mkdir('shards')
      open('shards/_SUCCESS', 'w')
      open('shards/info.json', 'w').write('{"rows": 4000}')
      for part, (start, count) in enumerate([(0, 0), (0, 1), (1, 2999), (0, 0), (3000, 1000)]):
          frame.slice(start, count).write_ndjson('shards/part-%05d.json' % part)
      """;

  @TempDir static Path folder;

  @BeforeAll
  static void writeFiles() throws Exception {
    NumPy.withPyArrow(folder, FILES);
  }

  private static void assertValues(Matrices.Read found, String oracle) throws IOException {
    double[] expected = Matrices.readAll(folder.resolve(oracle + ".npy")).values();
    assertThat(expected.length).isGreaterThan(47_000);
    assertThat(Arrays.mismatch(found.values(), expected)).isNegative();
  }

  @ParameterizedTest
  @CsvSource({
    "pandas, pandas",
    "polars, polars",
    "duckdb, duckdb",
    "python, python",
    "shuffled, shuffled",
    "columns, columns",
    "omitted, omitted",
    "nans, nans",
    "batch, batch",
    "images, images",
    "printed, printed",
    "packed.gz, polars",
    "packed.zst, polars",
    "utf16, polars",
    "marked, polars",
    "shards, polars"
  })
  void valuesAndIdsMatchPython(String name, String oracle) throws IOException {
    Path path = folder.resolve(name);
    InputOptions options = Matrices.withIds("id");
    Matrices.Read stored = Matrices.readAll(path, options);
    for (Matrices.Read found :
        Files.isDirectory(path)
            ? List.of(stored)
            : List.of(stored, Matrices.readPiped(path, options))) {
      assertValues(found, oracle);
      assertThat(found.ids()).isEqualTo(Files.readAllLines(folder.resolve(oracle + ".ids")));
      assertThat(found.warnings()).isEmpty();
    }
  }

  @Test
  void anAlteredLineIsBrokenExactlyIfPythonFindsItSo() throws IOException {
    Matrices.Read found = Matrices.readAll(folder.resolve("altered"), "v");
    assertValues(found, "altered");
    assertThat(found.warnings()).anyMatch(warning -> warning.contains("broken JSON"));
  }
}
