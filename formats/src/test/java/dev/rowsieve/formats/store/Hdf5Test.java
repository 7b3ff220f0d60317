package dev.rowsieve.formats.store;

import static dev.rowsieve.engine.RowsieveException.Kind.INPUT;
import static dev.rowsieve.engine.RowsieveException.Kind.OPTION;
import static dev.rowsieve.engine.RowsieveException.Kind.RESOURCE;
import static dev.rowsieve.formats.Matrices.assertRefused;
import static dev.rowsieve.formats.Matrices.readAll;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowsieve.engine.Resources;
import dev.rowsieve.formats.Matrices;
import dev.rowsieve.formats.format.InputOptions;
import dev.rowsieve.formats.summary.LeftOutColumn;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class Hdf5Test {
  @TempDir Path folder;

  @Test
  void randomLayoutsMatchH5py() throws Exception {
    StoreCases.assertAllMatch(
        folder,
        250,
        """
        import h5py, hdf5plugin
        for seed in range(250):
            random = np.random.default_rng(seed)
            rank = draw(random, [1, 2, 2, 2, 3, 4])
            shape = tuple(int(random.integers(1, [3000, 150, 25, 9][rank - 1])) for _ in range(rank))
            dtype = draw(random, TYPES)
            how = dict(fillvalue=np.array(draw(random, [0, 7])).astype(dtype))
            if random.random() < 0.85:
                how['chunks'] = tuple(int(draw(random, [size, random.integers(size // 9, size) + 1])) for size in shape)
                if random.random() < 0.6:
                    how['maxshape'] = tuple(draw(random, [size, None, 3 * size + 1]) for size in shape)
                codec = draw(random, [{}, {'compression': 'gzip'}, {'compression': 'gzip'}, {'compression': 'lzf'},
                                      hdf5plugin.Zstd(), hdf5plugin.LZ4(draw(random, [0, 300]))])
                how.update(codec, shuffle=random.random() < 0.5, fletcher32=random.random() < 0.4)
            name = f'{seed}.h5'
            with h5py.File(name, 'w', libver=draw(random, ['earliest', ('v108', 'v108'), 'latest', 'latest']),
                           userblock_size=draw(random, [0, 0, 512, 8192]), track_order=random.random() < 0.3) as f:
                data = f.create_dataset(draw(random, ['x', 'a/b/gr\\xf6\\xdfe']), shape, dtype, **how)
                for part in draw(random, [[()], [()], [box(random, shape), box(random, shape)], []]):
                    data[part] = values(random, shape, dtype)[part]
                path = data.name
            with h5py.File(name) as f:
                expect(name, f[path][:], draw(random, ['', path]), how=repr(how))
        """);
  }

  @Test
  void deepAndPagedChunkIndexesMatchH5py() throws Exception {
    StoreCases.assertAllMatch(
        folder,
        20,
        """
        import h5py
        random = np.random.default_rng(1)
        for libver, codec in itertools.product(['earliest', 'latest'], [None, 'lzf']):
            name = f'{libver}{codec}.h5'
            with h5py.File(name, 'w', libver=libver) as f:
                for path, shape, limits in [('fixed', (2500, 3), (2600, 4)), ('rows', (70000, 3), (None, 4)),
                                            ('columns', (3, 5000), (3, None)), ('both', (120, 110), (None, None)), ('all', (9000,), (None,))]:
                    data = f.create_dataset(path, shape, 'i4', maxshape=limits, chunks=(1,) * len(shape), compression=codec, fillvalue=-1)
                    if path in ('both', 'all'):
                        data[:] = random.integers(0, 999, shape)
                    for start in [0, 1100, 2400, 40000, 69990] if path in ('fixed', 'rows') else []:
                        data[start:start + 70] = random.integers(0, 999, data[start:start + 70].shape)
                    if path == 'columns':
                        data[1:, 2:4500:7] = random.integers(0, 999, (2, 643))
            with h5py.File(name) as f:
                for path in f:
                    expect(name, f[path][:], path)
        """);
  }

  @Test
  void rareWaysOfStoringMatchH5py() throws Exception {
    StoreCases.assertAllMatch(
        folder,
        27,
        """
        import h5py, hdf5plugin
        a = np.arange(60, dtype='f4').reshape(12, 5)
        for libver, width in itertools.product([h5py.h5f.LIBVER_EARLIEST, h5py.h5f.LIBVER_LATEST], [4, 8]):
            name = f'{libver}-{width}.h5'
            creation, access = h5py.h5p.create(h5py.h5p.FILE_CREATE), h5py.h5p.create(h5py.h5p.FILE_ACCESS)
            creation.set_sizes(width, width)
            access.set_libver_bounds(libver, h5py.h5f.LIBVER_LATEST)
            with h5py.File(h5py.h5f.create(name.encode(), fcpl=creation, fapl=access)) as f:
                compact, early = h5py.h5p.create(h5py.h5p.DATASET_CREATE), h5py.h5p.create(h5py.h5p.DATASET_CREATE)
                compact.set_layout(h5py.h5d.COMPACT)
                early.set_alloc_time(h5py.h5d.ALLOC_TIME_EARLY)
                f.create_dataset('compact', data=a, dcpl=compact)
                f.create_dataset('implicit', data=a, chunks=(5, 2), maxshape=(20, 9), dcpl=early)
                f['type'] = np.dtype('>i2')
                f.create_dataset('named', data=a.astype('>i2'), dtype=f['type'])
                f.create_dataset('vectors', (12,), ('f4', (5,)))[:] = a
                f['table'] = np.array([(b'x', row) for row in a], [('id', 'S3'), ('v', '>f8', 5)])
                for i in range(600) if width == 8 else [7, 599]:
                    f[f'many/member{i}'] = a + i
                f['many/soft'] = h5py.SoftLink('member7')
                f['shortcut'] = h5py.SoftLink('/many')
                f['many/loop'] = f['many']
                f['knot'] = h5py.SoftLink('/knot')
                for i in range(40 if width == 8 else 0):
                    f['many/member599'].attrs[f'note{i}'] = 'n' * 150 * i
                    f['many/member599'].attrs[f'long{i % 3}'] = np.zeros(900 + i)
                f['many/member599'].attrs['add_offset'] = -599.0
            for path in 'compact', 'implicit', 'named', 'vectors', 'many/loop/member599':
                expect(name, a, path)
            expect(name, a + 7, 'shortcut/soft')
            if libver == h5py.h5f.LIBVER_EARLIEST:
                expect(name, a, 'table/v')
        with h5py.File('blosc.h5', 'w') as f:
            f.create_dataset('x', data=np.tile(a, (100, 1)), chunks=(600, 5), **hdf5plugin.Blosc())
        expect('blosc.h5', np.tile(a, (100, 1)))
        """);
  }

  @Test
  void netCdfConventionsMatchItsLibrary() throws Exception {
    StoreCases.assertAllMatch(
        folder,
        16,
        """
        import netCDF4
        random = np.random.default_rng(2)
        kinds = {
            'plain': ('f4', None, {}),
            'filled': ('f8', -999.9, {}),
            'nan': ('f4', np.nan, {}),
            'single': ('i2', -1, {'scale_factor': np.float32(0.013), 'add_offset': np.float32(7.5)}),
            'double': ('i2', None, {'scale_factor': 0.013, 'add_offset': 273.15, 'missing_value': np.int16([3, 4])}),
            'range': ('i4', None, {'valid_range': np.int32([-20, 50])}),
            'least': ('f4', None, {'valid_min': np.float32(0)}),
            'unsigned': ('i1', -1, {'_Unsigned': 'true', 'scale_factor': 2.0}),
        }
        for packed in False, True:
            with netCDF4.Dataset(f'{packed}.nc', 'w') as f:
                for name, size in ('time', None if packed else 30), ('y', 4), ('x', 3):
                    f.createDimension(name, size)
                f.createVariable('x', 'f4', 'x')[:] = [1, 2, 3]
                for name, (dtype, fill, attributes) in kinds.items():
                    data = f.createVariable('in/' + name, dtype, ('time', 'y', 'x'), zlib=packed, fill_value=fill)
                    data.set_auto_maskandscale(False)
                    data.setncatts(attributes)
                    data[:20] = random.integers(-60, 60, (20, 4, 3)).astype(dtype)
                    data[29] = np.ones((4, 3), dtype)
            with netCDF4.Dataset(f'{packed}.nc') as f:
                for name in kinds:
                    expect(f'{packed}.nc', f['in'][name][:], 'in/' + name)
        """);
  }

  @Test
  void contiguousValuesAreReadInPlaceAndOtherArraysAreListed() throws Exception {
    StoreCases.write(
        folder,
        """
        import h5py
        with h5py.File('one.h5', 'w', userblock_size=512) as f:
            f['g/x'], f['labels'], f['names'] = np.arange(6, dtype='>i2').reshape(3, 2), [1, 2, 3], ['a', 'b', 'c']
        with h5py.File('two.h5', 'w') as f:
            f['train'], f['a/rather/long/way/down/through/the/groups/test'] = np.ones((3, 2)), np.ones((4, 2), 'f4')
        """);
    Path one = folder.resolve("one.h5");
    assertThat(Matrices.read(Matrices.open(one))).containsExactly(0, 1, 2, 3, 4, 5);
    assertThat(readAll(one).description().names().leftOut())
        .containsExactly(new LeftOutColumn("labels", "int64[3]"));
    assertRefused(OPTION, "holds text", () -> readAll(one, "names"));
    assertRefused(OPTION, "no array 'g'. Select from 'g/x'", () -> readAll(one, "g"));
    assertRefused(OPTION, "no such column", () -> readAll(one, Matrices.withIds("cell")));
    assertRefused(INPUT, "pipe", () -> Matrices.readPiped(one, InputOptions.DEFAULTS));
    assertRefused(
        OPTION,
        "'a/rather/long/way/down/through/the/groups/test' (float32[4, 2]), 'train' (float64[3, 2])",
        () -> readAll(folder.resolve("two.h5")));
  }

  @Test
  void unknownFiltersAndOtherFilesAreRefusedByName() throws Exception {
    StoreCases.write(
        folder,
        """
        import h5py, hdf5plugin
        a = np.arange(640, dtype='f4').reshape(64, 10)
        with h5py.File('other.h5', 'w') as f:
            f['x'] = a
        with h5py.File('x.h5', 'w') as f:
            f['good'] = a
            f.create_dataset('offset', data=a, scaleoffset=2)
            f.create_dataset('bzip', data=a, **hdf5plugin.BZip2())
            f.create_dataset('raw', data=a, external=[('raw.bin', 0, a.nbytes)])
            f['link'] = h5py.ExternalLink('other.h5', 'x')
            layout = h5py.VirtualLayout(a.shape, 'f4')
            layout[:] = h5py.VirtualSource('other.h5', 'x', a.shape)
            f.create_virtual_dataset('virtual', layout)
            f['complex'] = a.astype('c8')
            start = f.create_dataset('summed', data=a, chunks=a.shape, fletcher32=True).id.get_chunk_info(0).byte_offset
        with open('x.h5', 'r+b') as f:
            f.seek(start + 99)
            f.write(b'!')
        """);
    Path file = folder.resolve("x.h5");
    assertThat(readAll(file, "good").values()).hasSize(640);
    assertRefused(INPUT, "filter 'scaleoffset' (number 6)", () -> readAll(file, "offset"));
    assertRefused(INPUT, "filter 'bzip2'", () -> readAll(file, "bzip"));
    assertRefused(INPUT, "external storage", () -> readAll(file, "raw"));
    assertRefused(INPUT, "external link to 'other.h5'", () -> readAll(file, "link"));
    assertRefused(INPUT, "virtual data set", () -> readAll(file, "virtual"));
    assertRefused(OPTION, "holds records", () -> readAll(file, "complex"));
    assertRefused(INPUT, "fails its checksum", () -> readAll(file, "summed"));
  }

  @Test
  void chunksOfWholeColumnsNeedOnlyRoomForOne() throws Exception {
    StoreCases.write(
        folder,
        """
        import h5py
        a = np.arange(3_000_000, dtype='f8').reshape(-1, 12)
        with h5py.File('x.h5', 'w') as f:
            f.create_dataset('columns', data=a, chunks=(len(a), 1))
            f.create_dataset('whole', a.shape, 'f8', chunks=a.shape)
        """);
    Path file = folder.resolve("x.h5");
    Resources small = Resources.defaults().withMemory(32 << 20).withThreads(2);
    InputOptions options = InputOptions.DEFAULTS;
    double[] expected = new double[3_000_000];
    Arrays.setAll(expected, i -> i);
    double[] found =
        readAll(file, options.selecting(List.of("columns")), new byte[0], small).values();
    assertThat(Arrays.mismatch(found, expected)).isEqualTo(-1);
    assertRefused(
        RESOURCE,
        "a chunk of 23 MiB of 'whole' needs",
        () -> readAll(file, options.selecting(List.of("whole")), new byte[0], small));
  }
}
