package dev.rowsieve.formats.store;

import static dev.rowsieve.engine.RowsieveException.Kind.INPUT;
import static dev.rowsieve.engine.RowsieveException.Kind.OPTION;
import static dev.rowsieve.formats.Matrices.assertRefused;
import static dev.rowsieve.formats.Matrices.readAll;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowsieve.formats.format.InputOptions;
import dev.rowsieve.formats.input.Input;
import dev.rowsieve.formats.input.InputFiles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ZarrTest {
  @TempDir Path folder;

  @Test
  void randomLayoutsMatchZarr() throws Exception {
    StoreCases.assertAllMatch(
        folder,
        200,
        """
        import numcodecs, zarr
        from zarr import codecs
        for seed in range(200):
            random = np.random.default_rng(seed)
            rank = draw(random, [1, 2, 2, 2, 3])
            shape = tuple(int(random.integers(1, [20000, 200, 25][rank - 1])) for _ in range(rank))
            dtype = draw(random, TYPES)
            chunks = tuple(int(random.integers(size // 4, size + 3)) + 1 for size in shape)
            fill = draw(random, [0, 7, np.nan, np.inf] if 'f' in dtype else [False, True] if dtype == '?' else [0, 7])
            inner = dict(cname=draw(random, ['blosclz', 'lz4', 'lz4hc', 'zlib', 'zstd']), clevel=draw(random, [0, 1, 5, 9]),
                         blocksize=draw(random, [0, 256, 1000]))
            if seed % 2:
                blosc = numcodecs.Blosc(shuffle=draw(random, [0, 1, 2]), **inner)
                how = dict(zarr_format=2, chunks=chunks, order=draw(random, ['C', 'F']),
                           compressors=draw(random, [None, blosc, blosc, blosc, numcodecs.Zstd(), numcodecs.GZip(), numcodecs.Zlib(), numcodecs.LZ4()]),
                           filters=draw(random, [None, None, [numcodecs.Shuffle(np.dtype(dtype).itemsize)]]),
                           chunk_key_encoding={'name': 'v2', 'separator': draw(random, ['.', '/'])})
            else:
                blosc = codecs.BloscCodec(shuffle=draw(random, ['noshuffle', 'shuffle', 'bitshuffle']), **inner)
                how = dict(zarr_format=3, chunks=chunks, serializer=codecs.BytesCodec(endian=draw(random, ['little', 'big'])),
                           compressors=draw(random, [[], [blosc], [blosc], [codecs.ZstdCodec(checksum=True)], [codecs.GzipCodec()],
                                                     [codecs.ZstdCodec(), codecs.Crc32cCodec()], [{'name': 'numcodecs.lz4', 'configuration': {}}]]),
                           filters=[codecs.TransposeCodec(order=random.permutation(rank).tolist()) for _ in range(random.integers(3))],
                           chunk_key_encoding={'name': draw(random, ['default', 'v2']), 'separator': draw(random, ['.', '/'])})
                if random.random() < 0.5:
                    how['shards'] = {'shape': tuple(size * int(random.integers(1, 4)) for size in chunks), 'index_location': draw(random, ['start', 'end'])}
            name, path = f'{seed}.zarr', draw(random, [None, 'a/b', 'x'])
            data = zarr.create_array(name, name=path, shape=shape, dtype=dtype, fill_value=fill, **how)
            for part in draw(random, [[...], [...], [box(random, shape), box(random, shape)]]):
                data[part] = values(random, shape, dtype)[part]
            stored = zarr.open_array(name, path=path or '')[:]
            if random.random() < 0.3:
                name = shutil.make_archive(name, 'zip', *draw(random, [(name,), ('.', name)]))
            expect(name, stored, draw(random, ['', path or '']), how=repr(how))
        """);
  }

  @Test
  void bloscWithLongRunsAndFarMatchesMatchesZarr() throws Exception {
    StoreCases.assertAllMatch(
        folder,
        12,
        """
        import numcodecs, zarr
        random = np.random.default_rng(3)
        a = np.tile(random.integers(0, 1 << 20, (30, 128)), (20, 1)).astype('f4')
        a[200:300] = 0
        for name, shuffle in itertools.product(['blosclz', 'lz4', 'zlib', 'zstd'], [0, 1, 2]):
            path = f'{name}{shuffle}.zarr'
            zarr.create_array(path, data=a, chunks=a.shape, zarr_format=2, compressors=numcodecs.Blosc(name, 9, shuffle))
            expect(path, a)
        """);
  }

  @Test
  void aZipArchiveMayHaveNamesBeyondAscii() throws Exception {
    StoreCases.assertAllMatch(
        folder,
        1,
        """
        import zarr, zipfile
        with zarr.storage.ZipStore('x.zip', mode='w') as store:
            zarr.create_array(store, name='gr\\xf6sse', data=np.eye(3))
        with zipfile.ZipFile('x.zip', 'a') as archive:
            archive.writestr('note-#', '')
        whole = open('x.zip', 'rb').read()
        open('x.zip', 'wb').write(whole.replace(b'note-#', b'note-\\x94'))
        expect('x.zip', np.eye(3), 'gr\\xf6sse')
        """);
  }

  @Test
  void xarraysFillValuesAndScalesAreHonoured() throws Exception {
    StoreCases.assertAllMatch(
        folder,
        3,
        """
        import base64, zarr
        a = np.array([[1, -9], [0, 4]])
        zarr.create_array('two', data=a.astype('i2'), zarr_format=2, fill_value=-9, attributes={'_ARRAY_DIMENSIONS': ['t', 'x'], 'scale_factor': 0.5})
        expect('two', np.ma.masked_equal(a, -9) / 2)
        zarr.create_array('three', data=a.astype('f4'), attributes={'_FillValue': base64.b64encode(np.float64(-9).tobytes()).decode(), 'note': np.nan})
        expect('three', np.ma.masked_equal(a, -9))
        zarr.create_array('plain', data=a, zarr_format=2, fill_value=-9)
        expect('plain', a)
        """);
  }

  @Test
  void whatIsNotReadIsRefusedByName() throws Exception {
    StoreCases.write(
        folder,
        """
        import numcodecs, zarr
        a = np.arange(1, 65, dtype='f4').reshape(8, 8)
        zarr.create_array('bz2', data=a, zarr_format=2, compressors=numcodecs.BZ2())
        zarr.create_array('delta', data=a, zarr_format=2, filters=[numcodecs.Delta('f4')])
        for name, change in ('grid', {'chunk_grid': {'name': 'rectilinear'}}), ('newer', {'offset': {'by': 3}}), ('linked', {}):
            zarr.create_array(name, data=a)
            own = json.load(open(name + '/zarr.json'))
            json.dump(own | change, open(name + '/zarr.json', 'w'))
        os.remove('linked/c/0/0')
        os.symlink('nowhere', 'linked/c/0/0')
        zarr.create_array('group', name='x', data=a)
        zarr.create_array('sharded', data=np.random.default_rng(1).random((640, 64)), chunks=(10, 64), shards=(640, 64))
        shutil.make_archive('sharded', 'zip', 'sharded')
        """);
    assertRefused(INPUT, "the codec 'bz2'", () -> readAll(folder.resolve("bz2")));
    assertRefused(INPUT, "the codec 'delta'", () -> readAll(folder.resolve("delta")));
    assertRefused(INPUT, "grid 'rectilinear'", () -> readAll(folder.resolve("grid")));
    assertRefused(INPUT, "extension 'offset'", () -> readAll(folder.resolve("newer")));
    assertRefused(INPUT, "Check the path", () -> readAll(folder.resolve("linked")));
    assertRefused(INPUT, "Name its folder", () -> readAll(folder.resolve("group/zarr.json")));
    assertRefused(INPUT, "Unzip it", () -> readAll(folder.resolve("sharded.zip")));
    assertRefused(OPTION, "no array '../bz2'", () -> readAll(folder.resolve("group"), "../bz2"));
  }

  @Test
  void aStoreIsOneShardThatChangesWithAnyChunk() throws Exception {
    StoreCases.write(
        folder,
        """
        import zarr
        for day in 1, 2:
            zarr.create_array(f'days/day{day}.zarr', data=np.full((2, 2), day, 'f4'), chunks=(1, 2))
        """);
    Path days = folder.resolve("days");
    assertThat(readAll(days).values()).containsExactly(1, 1, 1, 1, 2, 2, 2, 2);
    InputOptions options = InputOptions.DEFAULTS;
    try (Input input = Input.of(InputFiles.of(List.of(days), options.io()), options, () -> false)) {
      assertThat(input.summary().shards().getLast().path()).endsWith("day2.zarr");
      assertRefused(INPUT, "clean cannot write Zarr", input::requireCopyable);
      assertThat(InputFiles.of(List.of(days), options.io()).id(options)).isEqualTo(input.id());
      Files.delete(days.resolve("day2.zarr/c/1/0"));
      assertThat(InputFiles.of(List.of(days), options.io()).id(options)).isNotEqualTo(input.id());
      assertRefused(INPUT, "the folder was changed", input::requireUnchanged);
    }
  }
}
