package dev.rowsieve.formats.copy;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rowsieve.engine.Resources;
import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.formats.Matrices;
import dev.rowsieve.formats.RandomTables;
import dev.rowsieve.formats.arrow.ArrowFormat;
import dev.rowsieve.formats.bytes.FileSource;
import dev.rowsieve.formats.codec.Compression;
import dev.rowsieve.formats.copy.FormatCopies.Choice;
import dev.rowsieve.formats.format.InputOptions;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.matrix.ReadContext;
import dev.rowsieve.testing.NumPy;
import dev.rowsieve.testing.SharedData;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// Copies of Arrow files and streams, with pyarrow's own choice of the rows as the oracle.
class ArrowCopyTest {
  /// `job(path, mask)` asks for a copy. The mask is seeded if none is given.
  private static final String COMMON =
      """
      import datetime, decimal, gzip, itertools, random
      serial = itertools.count()
      def content(path):
          stored = open(path, 'rb').read()
          return gzip.decompress(stored) if stored[:2] == b'\\x1f\\x8b' else stored
      def reader(stored):
          return (pa.ipc.open_file if stored[:6] == b'ARROW1' else pa.ipc.open_stream)(stored)
      def job(path, mask=None):
          n = next(serial)
          if mask is None:
              share = [0.9, 0.5, 0.05, 0.5, 0, 0.7, 1][n % 7]
              mask = np.random.default_rng(n).random(reader(content(path)).read_all().num_rows) < share
          np.asarray(mask, 'u1').tofile(f'mask{n}')
          print(path)
      def save(table, path, codec=None, rows=None, new=pa.ipc.new_file, **options):
          extra = {'metadata': {'footer': b'\\xff\\x00'}} if new is pa.ipc.new_file else {}
          with new(path, table.schema, options=pa.ipc.IpcWriteOptions(compression=codec, **options), **extra) as out:
              for batch in table.to_batches(rows):
                  out.write_batch(batch, custom_metadata={'batch': 'note'})
      def save_somehow(table, path, rng):
          fields = [f.with_metadata({'unit': rng.choice(['m', 'é', b'\\xfe'])}) if rng.random() < 0.3 else f for f in table.schema]
          table = pa.Table.from_arrays(table.columns, schema=pa.schema(fields, {'origin': path}))
          save(table, path, rng.choice([None, None, 'lz4', 'zstd']), rng.choice([None, None, 7, 64]),
               rng.choice([pa.ipc.new_file, pa.ipc.new_stream]))
          if rng.random() < 0.25:
              packed = gzip.compress(content(path))
              open(path, 'wb').write(packed)
          job(path)
      """;

  private static final String COMPARE =
      """
      for n, path in enumerate(open('jobs').read().splitlines()):
          stored, copied = content(path), content(f'copy{n}')
          assert (stored[:6] == b'ARROW1') == (copied[:6] == b'ARROW1'), path
          table, found = reader(stored).read_all(), reader(copied).read_all()
          found.validate(full=True)
          mask = np.fromfile(f'mask{n}', bool)
          bounds = np.flatnonzero(np.diff(mask, prepend=False, append=False)).reshape(-1, 2)
          expected = pa.concat_tables([table[a:b] for a, b in bounds]) if mask.any() else None
          assert found.schema.equals(table.schema, check_metadata=True), path
          assert found.num_rows == mask.sum() and (not mask.any() or found.equals(expected)), path
          if by_filter:
              assert found.equals(table.filter(pa.array(mask)), check_metadata=True), path
          if stored[:6] == b'ARROW1':
              assert (reader(copied).metadata or {}) == (reader(stored).metadata or {}), path
              assert pa.ipc.open_stream(copied[8:]).read_all().equals(found), path
          if mask.any():
              first = lambda r: r.get_batch_with_custom_metadata(0) if hasattr(r, 'get_batch') else r.read_next_batch_with_custom_metadata()
              assert dict(first(reader(copied))[1] or {}) == dict(first(reader(stored))[1] or {}), path
              for magic in b'\\x04\\x22\\x4d\\x18', b'\\x28\\xb5\\x2f\\xfd':
                  assert (magic in stored) == (magic in copied) or 'uncompressible' in path, path
      """;

  private static final Resources AMPLE = Resources.defaults().withThreads(3);

  @TempDir Path folder;

  private static RowCopy prepare(Path file) {
    InputOptions options = InputOptions.DEFAULTS;
    return new ArrowFormat().copy(Compression.unwrap(FileSource.of(file, options.io())), options);
  }

  private static ReadContext context(Resources resources) {
    return ReadContext.quiet(resources, NumberType.FLOAT64);
  }

  private static byte[] copy(RowCopy copy, RowChoice rows, Resources resources) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    List<Long> passed = new ArrayList<>();
    copy.write(rows, out, context(resources), passed::add);
    assertThat(passed).isSorted().endsWith(rows.rowCount());
    return out.toByteArray();
  }

  /// Makes the copies that a script asks for, with ample memory and with little. Returns their
  /// number.
  ///
  /// @param byFilter whether pyarrow's `filter` takes all the types, beside its slices
  private int assertCopied(String script, boolean byFilter) throws Exception {
    List<String> paths = NumPy.withPyArrow(folder, COMMON + script);
    Resources little = AMPLE.withThreads(1).withMemory(1 << 20).withSpillDirectory(folder);
    for (int n = 0; n < paths.size(); n++) {
      byte[] mask = Files.readAllBytes(folder.resolve("mask" + n));
      Choice rows = new Choice(mask.length, row -> mask[(int) row] != 0);
      RowCopy copy = prepare(folder.resolve(paths.get(n)));
      byte[] copied = copy(copy, rows, AMPLE);
      assertThat(copy(copy, rows, little)).as(paths.get(n)).isEqualTo(copied);
      Files.write(folder.resolve("copy" + n), copied);
    }
    Files.write(folder.resolve("jobs"), paths);
    NumPy.withPyArrow(folder, COMMON + "by_filter = " + (byFilter ? 1 : 0) + "\n" + COMPARE);
    return paths.size();
  }

  @Test
  void randomTablesEqualPyArrowsFilter() throws Exception {
    String script =
        """
        for seed in range(100):
            rng = random.Random(seed)
            table = random_table(rng)
            labels = pa.array([rng.choice(['a', 'b', None]) for _ in range(len(table))])
            save_somehow(table.append_column('label', labels.dictionary_encode()), f'seed{seed}', rng)
        """;
    assertThat(assertCopied(RandomTables.GENERATOR + script, true)).isEqualTo(100);
  }

  @Test
  void everyLayoutMayHoldEveryOther() throws Exception {
    String script =
        """
        KINDS = NUMBERS[3:] + OTHERS + [pa.string_view()] * 6 + [pa.decimal32(5, 1), pa.decimal256(50, 3), pa.date64()]
        def leaf(n, rng):
            form = rng.randrange(10)
            if form == 0:
                return pa.nulls(n)
            if form == 1:
                kind = rng.choice([pa.binary(3), pa.binary(), pa.large_binary(), pa.binary_view(), pa.uuid()])
                return pa.array([rng.randbytes(3 if kind == pa.binary(3) else 16) for _ in range(n)], kind)
            if form == 2:
                kind = rng.choice([pa.time32('s'), pa.time64('ns'), pa.duration('us'), pa.month_day_nano_interval()])
                return pa.array([(i, 2, 3) if T.is_interval(kind) else i for i in range(n)], kind)
            f, make = plain('', KINDS, rng)
            values = pa.array([make() for _ in range(n)], f.type)
            if f.type == pa.string_view() and n:
                # Views in any order, some repeated, over two buffers.
                both = pa.concat_arrays([values, pa.array([make() for _ in range(n)], f.type)])
                picks = [rng.randrange(2 * n) for _ in range(n)]
                views = np.frombuffer(both.buffers()[1], 'V16')[picks].tobytes()
                valid = pa.array([both[i].is_valid for i in picks]).buffers()[1]
                return pa.Array.from_buffers(f.type, n, [valid, pa.py_buffer(views)] + both.buffers()[2:])
            return values
        def array(n, depth, rng):
            form = rng.randrange(10) if depth else 9
            child = lambda count: array(count, depth - 1, rng)
            mask = pa.array([rng.random() < 0.2 for _ in range(n)], pa.bool_()) if rng.random() < 0.5 else None
            sizes = [rng.randrange(4) for _ in range(n)]
            offsets = pa.array(np.cumsum([0] + sizes), pa.int32())
            if form == 0:
                return rng.choice([pa.ListArray, pa.LargeListArray]).from_arrays(offsets, child(sum(sizes)), mask=mask)
            if form == 1:
                kind, width = rng.choice([(pa.ListViewArray, pa.int32()), (pa.LargeListViewArray, pa.int64())])
                starts = [rng.randrange(n + 1) for _ in range(n)]
                starts = sorted(starts) if rng.random() < 0.5 else starts
                return kind.from_arrays(pa.array(starts, width), pa.array(sizes, width), child(n + 3), mask=mask)
            if form == 2:
                return pa.FixedSizeListArray.from_arrays(child(2 * n), 2, mask=mask)
            if form == 3:
                return pa.StructArray.from_arrays([child(n), child(n)], ['a', 'b'], mask=mask)
            if form == 4:
                return pa.MapArray.from_arrays(offsets, pa.array(range(sum(sizes)), pa.int16()), child(sum(sizes)), mask=mask)
            codes = [rng.choice([5, 2]) for _ in range(n)]
            if form == 5:
                return pa.UnionArray.from_sparse(pa.array(codes, pa.int8()), [child(n), child(n)], ['a', 'b'], [5, 2])
            if form == 6:
                places = pa.array([codes[:i].count(codes[i]) for i in range(n)], pa.int32())
                return pa.UnionArray.from_dense(pa.array(codes, pa.int8()), places, [child(codes.count(c)) for c in (5, 2)], ['a', 'b'], [5, 2])
            if form == 7:
                ends = [i + 1 for i in range(n) if i == n - 1 or rng.random() < 0.3]
                values = child(len(ends))
                width = rng.choice([pa.int16(), pa.int32(), pa.int64()])
                return pa.RunEndEncodedArray.from_arrays(pa.array(ends, width), values) if not T.is_run_end_encoded(values.type) else leaf(n, rng)
            if form == 8:
                values = child(5)
                indices = pa.array([rng.choice([None, 0, 1, 2, 3, 4]) for _ in range(n)], rng.choice([pa.int8(), pa.uint16(), pa.int64()]))
                return leaf(n, rng) if T.is_dictionary(values.type) or values.type == pa.uuid() else pa.DictionaryArray.from_arrays(indices, values, ordered=rng.random() < 0.5)
            return leaf(n, rng)
        for seed in range(200):
            rng = random.Random(seed)
            n = rng.choice([9, 70, 200])
            table = pa.table([np.arange(n)] + [array(n, rng.randint(0, 3), rng) for _ in range(3)], list('xabc'))
            table.validate(full=True)
            save_somehow(table, f'seed{seed}', rng)
        """;
    assertThat(assertCopied(RandomTables.GENERATOR + script, false)).isEqualTo(200);
  }

  @Test
  void thePublicFilesAreCopied() throws Exception {
    String script =
        """
        import glob
        for path in sorted(glob.glob('%s/**/*', recursive=True)):
            # One file misstates the lengths of its buffers, and pyarrow cannot read it.
            if path.endswith(('.arrow', '.feather', '.arrow_file', '.stream')) and 'lz4_linked' not in path:
                job(path)
                job(path)
        """
            .formatted(SharedData.file("arrow").toAbsolutePath());
    assertThat(assertCopied(script, false)).isGreaterThan(100);
  }

  @Test
  void dictionariesMayGrowOrBeReplacedInBatchesThatAreLeftOut() throws Exception {
    String script =
        """
        def table(parts):
            coded = [pa.DictionaryArray.from_arrays(codes, texts) for texts, codes in parts]
            return pa.table({'x': pa.chunked_array([[1.0, 2.0]] * 3), 'd': pa.chunked_array(coded)})
        growing = table([(['a'], [0, 0]), (['a', 'b'], [1, 0]), (['a', 'b', 'c'], [2, 1])])
        save(growing, 'file', 'zstd', emit_dictionary_deltas=True)
        save(growing, 'stream', new=pa.ipc.new_stream, emit_dictionary_deltas=True)
        save(table([(['a'], [0, 0]), (['p', 'q'], [1, 0]), (['p', 'q', 'r'], [2, 1])]), 'replaced', new=pa.ipc.new_stream, emit_dictionary_deltas=True)
        for path in 'file', 'stream', 'replaced':
            for mask in [0, 0, 0, 0, 1, 1], [1, 0, 0, 0, 0, 0], [0] * 6:
                job(path, mask)
        """;
    assertThat(assertCopied(script, true)).isEqualTo(9);
  }

  @Test
  void aBatchMayBeLargerThanMemoryAndRowsMayAlternate() throws Exception {
    String script =
        """
        n = 150_000
        rng = np.random.default_rng(1)
        table = pa.table({'v': pa.FixedSizeListArray.from_arrays(rng.random(4 * n), 4), 'b': pa.array(rng.random(n) < 0.5, mask=rng.random(n) < 0.1),
                          't': pa.array(rng.integers(0, 1 << 60, n)).cast(pa.string())})
        for codec in None, 'lz4', 'zstd':
            save(table, str(codec), codec)
            job(str(codec), rng.random(n) < (0.999 if codec else 0.5))
        """;
    assertThat(assertCopied(script, true)).isEqualTo(3);
  }

  @Test
  void aBatchIsSplitIfItsRunEndsWouldOverflow() throws Exception {
    String script =
        """
        runs = pa.RunEndEncodedArray.from_arrays(pa.array([10_000, 30_000], pa.int16()), ['a', 'b'])
        views = pa.ListViewArray.from_arrays([20_000, 0] * 4, [10_000] * 8, runs)
        for codec in None, 'lz4':
            save(pa.table({'x': range(8), 'v': views}), str(codec), codec)
            job(str(codec), [1] * 7 + [0])
        """;
    assertThat(assertCopied(script, false)).isEqualTo(2);
  }

  @Test
  void nothingOfARowThatIsLeftOutRemains() throws Exception {
    String script =
        """
        texts = pa.array([f'a text that is {"secret" if i % 3 == 1 else "public"} {i}' for i in range(30)])
        backwards = texts.take(list(range(29, -1, -1)))
        save(pa.table({'x': range(30), 'view': texts.cast(pa.string_view()),
            'lists': pa.ListViewArray.from_arrays(list(range(29, -1, -1)), [1] * 30, backwards.cast(pa.string_view())),
            'runs': pa.RunEndEncodedArray.from_arrays(list(range(1, 31)), texts),
            'union': pa.UnionArray.from_dense(pa.array([0] * 30, pa.int8()), pa.array(range(30), pa.int32()), [texts])}), 'texts')
        job('texts', np.arange(30) % 3 != 1)
        """;
    assertThat(assertCopied(script, false)).isOne();
    assertThat(Files.readString(folder.resolve("copy0"), ISO_8859_1))
        .contains("public")
        .doesNotContain("secret");
  }

  private Path sample() throws Exception {
    NumPy.withPyArrow(
        folder,
        COMMON
            + """
            texts = pa.array(['a text of some length', None, 'b'] * 4)
            save(pa.table({'x': range(12), 's': texts, 'v': texts.cast(pa.string_view()), 'd': texts.dictionary_encode(),
                'l': pa.array([[1, 2], None, []] * 4, pa.list_view(pa.int8())), 'r': pa.RunEndEncodedArray.from_arrays([5, 12], [1, 2]),
                'u': pa.UnionArray.from_dense(pa.array([0] * 12, pa.int8()), pa.array(range(12), pa.int32()), [texts])}), 'sample', rows=6)
            """);
    return folder.resolve("sample");
  }

  @Test
  void anotherRowCountIsRefused() throws Exception {
    RowCopy copy = prepare(sample());
    Matrices.assertRefused(
        RowsieveException.Kind.INPUT,
        "more rows",
        () -> copy(copy, new Choice(11, _ -> true), AMPLE));
    Matrices.assertRefused(
        RowsieveException.Kind.INPUT,
        "fewer rows",
        () -> copy(copy, new Choice(13, _ -> true), AMPLE));
  }

  @Test
  void aFailingOutputIsNotTakenForDamage() throws Exception {
    RowCopy copy = prepare(sample());
    Choice all = new Choice(12, _ -> true);
    int size = copy(copy, all, AMPLE).length;
    for (int limit = 0; limit < size; limit += 97) {
      int[] room = {limit};
      OutputStream full =
          new OutputStream() {
            @Override
            public void write(int value) throws IOException {
              if (room[0]-- <= 0) {
                throw new IOException("full");
              }
            }
          };
      assertThatThrownBy(() -> copy.write(all, full, context(AMPLE), _ -> {}))
          .isInstanceOf(IOException.class)
          .hasMessage("full");
    }
  }

  @Test
  void aCancelledCopyStops() throws Exception {
    RowCopy copy = prepare(sample());
    AtomicBoolean stop = new AtomicBoolean();
    ReadContext context = context(AMPLE.withCancellation(stop::get));
    assertThatThrownBy(
            () ->
                copy.write(
                    new Choice(12, _ -> true),
                    OutputStream.nullOutputStream(),
                    context,
                    _ -> stop.set(true)))
        .hasMessageContaining("cancel");
  }

  @Test
  void aDamagedFileIsCopiedOrRefusedByName() throws Exception {
    byte[] whole = Files.readAllBytes(sample());
    Random random = new Random(1);
    int refused = 0;
    for (int trial = 0; trial < 1500; trial++) {
      byte[] damaged = whole.clone();
      damaged[random.nextInt(whole.length)] = (byte) random.nextInt();
      Path file = Files.write(folder.resolve("damaged"), damaged);
      try {
        copy(prepare(file), new Choice(12, row -> row != 3), AMPLE.withThreads(1));
      } catch (RowsieveException e) {
        assertThat(e).hasMessageStartingWith(file.toString());
        refused++;
      }
    }
    assertThat(refused).isGreaterThan(100);
  }
}
