package dev.rowsieve.formats.folder;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.formats.Matrices;
import dev.rowsieve.testing.NumPy;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/// Delta tables, written as the protocol describes them, and the folders of other table formats.
/// Each data file has one value, and those of the live files are 1, 2 and 3.
class TableFoldersTest {
  @TempDir static Path folder;

  @BeforeAll
  static void writeTables() throws Exception {
    NumPy.withPyArrow(
        folder,
        """
        import os, pathlib, shutil, urllib.parse
        def put(path, text=''):
            pathlib.Path(path).parent.mkdir(parents=True, exist_ok=True)
            pathlib.Path(path).write_text(text)
        def data(path, value):
            put(path)
            pq.write_table(pa.table({'x': [float(value)]}), path)
        texts, text = pa.map_(pa.string(), pa.string()), pa.string()
        vector = pa.struct([('storageType', text), ('cardinality', pa.int64())])
        file = pa.struct([('path', text), ('partitionValues', texts), ('size', pa.int64()), ('deletionVector', vector)])
        schema = pa.schema([('add', file), ('remove', file), ('sidecar', pa.struct([('path', text)])),
            ('metaData', pa.struct([('id', text), ('format', pa.struct([('provider', text), ('options', texts)])), ('configuration', texts)])),
            ('protocol', pa.struct([('minReaderVersion', pa.int32()), ('readerFeatures', pa.list_(text))]))])
        def log(table, name, actions):
            path = f'{table}/_delta_log/{name}'
            put(path, ''.join(json.dumps(action) + '\\n' for action in actions))
            if name.endswith('.parquet'):
                pq.write_table(pa.Table.from_pylist(actions, schema), path)
        v = '{:020}'.format
        part = lambda version, i, count: f'{v(version)}.checkpoint.{i:010}.{count:010}.parquet'
        add = lambda path, day, **more: {'add': {'path': urllib.parse.quote(path, '/=+'), 'partitionValues': {'day': day}, **more}}
        remove = lambda path, **more: {'remove': {'path': urllib.parse.quote(path, '/='), **more}}
        protocol = lambda *features: {'protocol': {'minReaderVersion': 3, 'readerFeatures': features}}
        meta = lambda **settings: {'metaData': {'id': 't', 'format': {'provider': 'parquet', 'options': {}}, 'configuration': settings}}
        deleted = {'deletionVector': {'storageType': 'u', 'cardinality': 1}}
        one, two, three, old, gone = 'day=a%3Ab/é +2', 'day=a%3Ab/é +10', 'x/3', 'day=a%3Ab/old+', 'day=c/gone'
        start = [protocol('deletionVectors', 'v2Checkpoint', 'timestampNtz'), meta()]
        commits = [start + [add(old, 'a:b'), add(gone, 'c')], [add(two, 'a:b', **deleted), remove(gone)],
            [add(two, 'a:b'), remove(two, **deleted), add(three, '')], [{'commitInfo': {}}, add(one, 'a:b'), remove(old)]]
        state = [add(two, 'a:b'), remove(two, **deleted), add(three, None), add(old, 'a:b'), remove(gone)]
        def table(name, versions=range(4), last=(), files={}):
            for path, value in (one, 1), (two, 2), (three, 3), (old, -1), (gone, -2), ('uncommitted', -3):
                data(f'{name}/{path}', value)
            for version in versions:
                log(name, v(version) + '.json', commits[version] + list(last) * (version == 3))
            for path, actions in files.items():
                log(name, path, actions)
        whole = v(2) + '.checkpoint.parquet'
        table('commits')
        table('cleaned', [2, 3], files={whole: start + state, '_last_checkpoint': [{'version': 2}]})
        table('parts', [3], files={part(2, 1, 2): state[:2], part(2, 2, 2): start + state[2:], part(3, 1, 2): start})
        table('stale', [3], files={whole: start + state, v(1) + '.checkpoint.parquet': start, '_last_checkpoint': [{'version': 1}]})
        for ending in 'json', 'parquet':
            table('sidecars-' + ending, [3], files={'_sidecars/s.parquet': state,
                f'{v(2)}.checkpoint.80a083e8-7026-4e79-81be-64bd76c43a11.{ending}': start + [{'sidecar': {'path': 's.parquet'}}]})
        table('lake/site=7/table')
        put('lake/site=7/table/metadata/v1.metadata.json')

        table('hole', [0, 1, 3])
        table('headless', [2, 3], files={part(2, 1, 2): start + state})
        table('endless', [0, 1], files={'_last_checkpoint': [{'version': 2}]})
        table('deletions', [0, 1])
        table('deletions-checkpoint', [], files={whole: start + [add(two, 'a:b', **deleted)]})
        mapping = meta(**{'delta.columnMapping.mode': 'name'})
        table('mapping', last=[mapping])
        table('mapping-checkpoint', [3], files={whole: [protocol(), mapping] + state})
        table('feature', last=[protocol('catalogManaged')])
        table('feature-checkpoint', [3], files={whole: [protocol('newThing'), meta()] + state})
        table('version', last=[{'protocol': {'minReaderVersion': 4}}])
        table('remote', last=[{'add': {'path': 's3://bucket/file'}}])
        table('absolute', last=[remove(os.path.abspath('absolute/x/3'))])
        table('upward', last=[add('../commits/x/3', 'd')])
        table('vacuumed', last=[add('absent', 'd')])
        table('cut')
        put(f'cut/_delta_log/{v(4)}.json', '{"remove": {"path": "x')
        data('warehouse/iceberg/data/day=1/a.parquet', 1)
        put('warehouse/iceberg/metadata/00001-abc.metadata.json')
        data('hudi/2020/01/a.parquet', 1)
        put('hudi/.hoodie/hoodie.properties')
        put('hudi/2020/01/.hoodie_partition_metadata')
        data('plain/metadata/a.parquet', 1)
        """);
  }

  private static Matrices.Read read(String name, String... ids) throws IOException {
    return Matrices.readAll(folder.resolve(name), Matrices.withIds(ids));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "commits",
        "cleaned",
        "parts",
        "stale",
        "sidecars-json",
        "sidecars-parquet",
        "lake"
      })
  void theLogLeadsToTheLiveFilesAndTheirPartitionValues(String name) throws IOException {
    Matrices.Read found = read(name, "day");
    assertThat(found.values()).containsExactly(1, 2, 3);
    assertThat(found.ids()).containsExactly("a:b", "a:b", null);
    assertThat(found.warnings()).isEmpty();
  }

  @Test
  void aPartitionOfATableFollowsTheLogToo() throws IOException {
    assertThat(read("cleaned/day=a%3Ab").values()).containsExactly(1, 2);
    Matrices.assertRefused(
        RowsieveException.Kind.INPUT, "no data file", () -> read("cleaned/day=c"));
  }

  @Test
  void theKeysOfFoldersAboveATableAreIdsToo() throws IOException {
    assertThat(read("lake", "site").ids()).containsExactly("7", "7", "7");
  }

  @Test
  void aFileThatIsNamedIsReadWithAWarning() throws IOException {
    Matrices.Read found = read("commits/day=c/gone");
    assertThat(found.values()).containsExactly(-2);
    assertThat(found.warnings()).singleElement().asString().contains("lies in a Delta table");
  }

  @Test
  void aFolderCalledMetadataIsNotEnoughForIceberg() throws IOException {
    assertThat(read("plain").values()).containsExactly(1);
  }

  @ParameterizedTest
  @CsvSource(
      quoteCharacter = '"',
      value = {
        "hole, version 2 is missing",
        "headless, version 0 is missing",
        "endless, version 2 is missing",
        "deletions, deletion vectors",
        "deletions-checkpoint, deletion vectors",
        "mapping, column mapping",
        "mapping-checkpoint, column mapping",
        "feature, reader feature 'catalogManaged'",
        "feature-checkpoint, reader feature 'newThing'",
        "version, reader of version '4'",
        "remote, absolute or remote path",
        "absolute, absolute or remote path",
        "upward, absolute or remote path",
        "vacuumed, absent: the Delta table's log lists this file",
        "cut, 4.json: this file of a Delta table's log is damaged",
        "warehouse, Iceberg",
        "warehouse/iceberg, Iceberg",
        "warehouse/iceberg/data, Iceberg",
        "warehouse/iceberg/data/day=1, Iceberg",
        "hudi, Hudi",
        "hudi/2020, Hudi"
      })
  void whatIsNotSupportedIsRefusedByName(String name, String finding) {
    Matrices.assertRefused(RowsieveException.Kind.INPUT, finding, () -> read(name));
  }
}
