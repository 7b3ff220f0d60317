package dev.rowsieve.formats.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import com.sun.management.ThreadMXBean;
import dev.rowsieve.engine.Resources;
import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.formats.format.InputOptions;
import dev.rowsieve.formats.input.Input;
import dev.rowsieve.formats.input.InputFiles;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

class DamagedStoresTest {
  private static final int SEEDS = Integer.getInteger("damage.seeds", 250);

  /// A valid store can hold far more values than bytes.
  private static final long MOST_VALUES = 1 << 20;

  private static final long MOST_ALLOCATED = 256 << 20;

  private static final String SAMPLES =
      """
      import anndata, gzip, h5py, hdf5plugin, netCDF4, numcodecs, pandas as pd, scipy.io, zarr
      a = np.random.default_rng(1).integers(0, 3, (60, 9)).astype('f4')
      for libver in 'earliest', 'latest':
          for name, how in dict(flat={}, gzip=dict(chunks=(8, 4), compression='gzip', shuffle=True, fletcher32=True),
                                lzf=dict(chunks=(4, 9), compression='lzf', maxshape=(None, 9)),
                                lz4=dict(chunks=(30, 5), maxshape=(None, None), **hdf5plugin.LZ4())).items():
              with h5py.File(f'{libver}-{name}.h5', 'w', libver=libver) as f:
                  f.create_dataset('g/x', data=a, **how)
      with netCDF4.Dataset('x.nc', 'w') as f:
          f.createDimension('t'), f.createDimension('x', 9)
          data = f.createVariable('v', 'i2', ('t', 'x'), fill_value=2, chunksizes=(30, 9))
          data.setncatts({'scale_factor': 0.5} | {f'note{i}': i for i in range(9)})
          data[:] = a
      for name, codec in dict(lz4=numcodecs.LZ4(), gzip=numcodecs.GZip(), blosclz=numcodecs.Blosc('blosclz', 9, 1),
                              bits=numcodecs.Blosc('zstd', 5, 2), blosc=numcodecs.Blosc()).items():
          zarr.create_array(name + '.zarr', data=a, chunks=a.shape, zarr_format=2, order='F', compressors=codec)
      zarr.create_array('shards.zarr', data=a, chunks=(10, 3), shards=(40, 9))
      shutil.make_archive('shards', 'zip', 'shards.zarr')
      data = anndata.AnnData(sparse.csr_matrix(a), pd.DataFrame(index=[f'c{i}' for i in range(60)]))
      data.write_h5ad('csr.h5ad')
      for version in 2, 3:
          anndata.io.write_elem(zarr.open_group(f'csr{version}.zarr', mode='w', zarr_format=version), '/', data)
      with h5py.File('old.h5ad', 'w') as f:
          f['X'], f['obs'], f['var'] = a, np.zeros(60, [('index', 'S4')]), np.zeros(9, [('index', 'S4'), ('mean', 'f4', 2)])
      with h5py.File('10x.h5', 'w') as f:
          for name in 'data', 'indices', 'indptr', 'shape':
              f['matrix/' + name] = getattr(data.X.T, name)
          f['matrix/barcodes'], f['matrix/features/name'] = np.full(60, b'AC'), np.full(9, b'g')
      os.mkdir('10x')
      scipy.io.mmwrite('10x/matrix.mtx', data.X.T)
      open('10x/barcodes.tsv.gz', 'wb').write(gzip.compress(b'AC\\n' * 60, mtime=0))
      open('10x/features.tsv', 'w').write('E\\tg\\tGene Expression\\n' * 9)
      """;

  @Test
  @Timeout(value = 600, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void anyDamageGivesRowsOrAClearRefusalInLittleMemory(@TempDir Path folder) throws Exception {
    StoreCases.write(folder, SAMPLES);
    List<Path> stores;
    try (Stream<Path> listed = Files.list(folder)) {
      stores = listed.sorted().toList();
    }
    assertThat(stores).hasSize(22);
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    for (Path store : stores) {
      assertThat(read(store)).as(store.toString()).isTrue();
      List<Path> files;
      try (Stream<Path> all = Files.walk(store)) {
        files = all.filter(Files::isRegularFile).sorted().toList();
      }
      for (int seed = 0; seed < SEEDS; seed++) {
        SplittableRandom random = new SplittableRandom(seed);
        Path file = files.get(random.nextInt(files.size()));
        String title = folder.relativize(file) + ", seed " + seed;
        byte[] whole = Files.readAllBytes(file);
        Files.write(file, damaged(whole, random));
        long before = threads.getCurrentThreadAllocatedBytes();
        assertThatCode(() -> read(store)).as(title).doesNotThrowAnyException();
        assertThat(threads.getCurrentThreadAllocatedBytes() - before)
            .as(title)
            .isLessThan(MOST_ALLOCATED);
        Files.write(file, whole);
      }
    }
  }

  /// Much of an HDF5 file is unused zeros, so changes go to other bytes or just after them.
  private static byte[] damaged(byte[] whole, SplittableRandom random) {
    if (random.nextInt(8) == 0) {
      return Arrays.copyOf(whole, random.nextInt(whole.length));
    }
    byte[] bytes = whole.clone();
    for (int changes = random.nextInt(1, 4); changes > 0; changes--) {
      int at = random.nextInt(bytes.length);
      for (int tries = 0; tries < 20 && whole[at] == 0; tries++) {
        at = random.nextInt(bytes.length);
      }
      at = Math.min(bytes.length - 1, at + (random.nextBoolean() ? 0 : random.nextInt(8)));
      int[] choices = {0, 1, 0x7f, 0xff, bytes[at] + 1, '9', '-', random.nextInt()};
      int end = Math.min(bytes.length, at + (random.nextInt(4) == 0 ? 4 : 1));
      Arrays.fill(bytes, at, end, (byte) choices[random.nextInt(choices.length)]);
    }
    return bytes;
  }

  /// Whether all rows were read. Throws anything but a clear refusal.
  private static boolean read(Path store) throws IOException {
    long[] values = new long[1];
    Resources resources =
        Resources.defaults().withThreads(1).withCancellation(() -> values[0] > MOST_VALUES);
    InputOptions options = InputOptions.DEFAULTS;
    try (Input input =
        Input.of(InputFiles.of(List.of(store), options.io()), options, () -> false)) {
      input
          .rows()
          .scan(
              resources,
              matrix -> (rows, count) -> values[0] += (long) count * matrix.columnCount());
      return true;
    } catch (RowsieveException e) {
      // The budget's refusal of very wide rows names no file.
      boolean isPlaced = e.place().isPresent() || e.kind() == RowsieveException.Kind.RESOURCE;
      if (e.kind() != RowsieveException.Kind.CANCELLED
          && !(isPlaced && e.getMessage().endsWith("."))) {
        throw new AssertionError("an unclear refusal", e);
      }
      return false;
    }
  }
}
