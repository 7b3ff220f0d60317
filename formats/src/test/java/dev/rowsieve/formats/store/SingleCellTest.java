package dev.rowsieve.formats.store;

import static dev.rowsieve.engine.RowsieveException.Kind.INPUT;
import static dev.rowsieve.engine.RowsieveException.Kind.OPTION;
import static dev.rowsieve.formats.Matrices.assertRefused;
import static dev.rowsieve.formats.Matrices.readAll;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowsieve.formats.Matrices;
import dev.rowsieve.formats.format.CsvOptions;
import dev.rowsieve.formats.format.InputOptions;
import dev.rowsieve.formats.format.RawOptions;
import dev.rowsieve.formats.table.ColumnRequest;
import dev.rowsieve.formats.table.ModelColumns;
import dev.rowsieve.testing.SharedData;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SingleCellTest {
  /// Expects each matrix of cells that `anndata` reads from a store.
  private static final String EXPECT_ALL =
      """
      import anndata, h5py, pandas as pd, zarr
      def expect_all(path: str, columns: list[str], raw: str = 'raw/X') -> None:
          store = zarr.storage.ZipStore(path) if path.endswith('.zip') else path
          data = anndata.read_h5ad(path) if path.endswith('.h5ad') else anndata.read_zarr(store)
          cells = list(data.obs_names)
          genes = list(anndata.utils.make_index_unique(data.var_names))
          table = [[cell] + [None if pd.isna(data.obs[name].iloc[i]) else str(data.obs[name].iloc[i]) for name in columns] for i, cell in enumerate(cells)]
          expect(path, data.X, id=columns, ids=sum(table, []), names=genes)
          for name in filter(None, data.layers):
              expect(path, data.layers[name], 'layers/' + name, ids=cells, names=genes)
          for name in data.obsm:
              expect(path, data.obsm[name], 'obsm/' + name, ids=cells)
          if data.raw is not None:
              expect(path, data.raw.X, raw, ids=cells, names=list(anndata.utils.make_index_unique(data.raw.var_names)))
      """;

  @TempDir Path folder;

  @Test
  void randomAnnDataMatchesItsLibrary() throws Exception {
    StoreCases.assertAllMatch(
        folder,
        75,
        EXPECT_ALL
            + """
            anndata.settings.allow_write_nullable_strings = True
            forms = [np.asarray, sparse.csr_matrix, sparse.csc_matrix]
            for seed in range(15):
                random = np.random.default_rng(seed)
                cells, genes = int(random.integers(3, 900)), int(random.integers(3, 70))
                def matrix(form: int, width: int) -> object:
                    return forms[form % 3](values(random, (cells, width), draw(random, ['f4', 'f8', 'i4', 'u2', 'i8'])))
                obs = pd.DataFrame({'kind': pd.Categorical(random.choice(['T', 'B \\xfc', None], cells)),
                                    'reads': random.integers(0, 1 << 60, cells),
                                    'batch': pd.array(random.choice([1, 2, None], cells), 'Int32')},
                                   pd.Index([f'cell-\\xe9{i}' for i in range(cells)], draw(random, [object, 'string']), name=draw(random, [None, 'barcode'])))
                data = anndata.AnnData(matrix(seed // 3, genes), obs, pd.DataFrame(index=[f'G{i % 40}' for i in range(genes)]),
                                       layers={'counts': matrix(seed // 3 + 1, genes)}, obsm={'X_pca': matrix(0, 5), 'tags': matrix(1, 4)})
                data.raw = anndata.AnnData(matrix(seed // 3 + 2, genes + 2), var=pd.DataFrame(index=[f'R{i}' for i in range(genes + 2)]))
                path = f'{seed}.zarr' if seed % 3 else f'{seed}.h5ad'
                if seed % 3 == 0:
                    data.write_h5ad(path, compression=draw(random, [None, 'gzip', 'lzf']))
                else:
                    anndata.io.write_elem(zarr.open_group(path, mode='w', zarr_format=1 + seed % 3), '/', data)
                expect_all(path, ['reads', 'kind', 'batch'])
            """);
  }

  @Test
  void thePublicFilesMatchTheirLibraries() throws Exception {
    Path link = folder.resolve("public");
    Files.createSymbolicLink(link, SharedData.file("single-cell").toAbsolutePath());
    StoreCases.assertAllMatch(
        folder,
        11,
        EXPECT_ALL
            + """
            import scipy.io
            expect_all('public/pbmc68k_reduced.h5ad', ['bulk_labels', 'n_genes'], 'raw.X')
            expect_all('public/pbmc68k_reduced.zarr.zip', ['bulk_labels', 'n_genes'])
            path = 'public/10x-10k-subset.zarr'
            store = zarr.open_group(path, mode='r')
            cells, genes = (pd.Index(store[name][:]['index'].astype(str)) for name in ('obs', 'var'))
            expect(path, store['X'][:], ids=list(cells), names=list(anndata.utils.make_index_unique(genes)))
            path = 'public/filtered_feature_bc_matrix'
            with h5py.File(path + '.h5') as f:
                m = f['matrix']
                counts = sparse.csc_matrix((m['data'][:], m['indices'][:], m['indptr'][:]), m['shape'][:])
                expect(path + '.h5', counts.T, ids=list(m['barcodes'].asstr()), names=list(m['features/name'].asstr()))
            cells, genes = (pd.read_csv(f'{path}/{name}.tsv.gz', sep='\\t', header=None) for name in ('barcodes', 'features'))
            expect(path, scipy.io.mmread(path + '/matrix.mtx.gz').T, ids=list(cells[0]), names=list(genes[1]))
            """);
    Files.delete(link);
  }

  @Test
  void olderLayoutsHaveTheirNames() throws Exception {
    StoreCases.assertAllMatch(
        folder,
        3,
        """
        import h5py, scipy.io
        a = np.array([[1, 0, 2], [0, 0, 3]])
        stored = sparse.csc_matrix(a.T)
        with h5py.File('v2.h5', 'w') as f:
            for name in 'data', 'indices', 'indptr', 'shape':
                f['hg19/' + name] = getattr(stored, name)
            f['hg19/barcodes'], f['hg19/gene_names'] = np.array([b'AA', b'CC']), np.array([b'x', b'x-1', b'x'])
        expect('v2.h5', a, ids=['AA', 'CC'], names=['x', 'x-1', 'x-2'])
        os.mkdir('v2')
        scipy.io.mmwrite('v2/matrix.mtx', stored)
        open('v2/barcodes.tsv', 'w').write('AA\\r\\nCC')
        open('v2/genes.tsv', 'w').write('E1\\tx\\nE2\\ty\\nE3\\tz\\n\\n')
        expect('v2', a, id=['cell_name'], ids=['AA', 'CC'], names=['x', 'y', 'z'])
        with h5py.File('0.7.h5ad', 'w') as f:
            f['X'], f['obs/index'], f['var/index'] = a, ['AA', 'CC'], ['x', 'y', 'z']
            f['obs/kind'], f['obs/__categories/kind'] = np.int8([1, -1]), ['B', 'T']
            f['obs'].attrs['_index'] = f['var'].attrs['_index'] = 'index'
        expect('0.7.h5ad', a, id=['kind'], ids=['AA', 'T', 'CC', None], names=['x', 'y', 'z'])
        """);
    Path counts = folder.resolve("v2");
    InputOptions transposed =
        Matrices.options(RawOptions.NONE, ColumnRequest.BY_TYPE, CsvOptions.AUTO, true);
    assertThat(readAll(counts, transposed).values()).containsExactly(1, 0, 2, 0, 0, 3);
    assertThat(readAll(counts.resolve("matrix.mtx")).values()).containsExactly(1, 0, 0, 0, 2, 3);
    Files.writeString(counts.resolve("barcodes.tsv"), "barcode\nAA\nCC\n");
    assertRefused(INPUT, "calls for 2 lines, but there are more", () -> readAll(counts));
  }

  @Test
  void aModelOrAShardFindsItsLayerAndItsGenes() throws Exception {
    StoreCases.write(
        folder,
        """
        import anndata, pandas as pd
        os.mkdir('mixed')
        for path, genes, layers in ('mixed/a', ['x', 'y'], {'counts': np.full((1, 2), 5.0)}), ('mixed/b', ['y', 'x'], {}):
            anndata.AnnData(np.ones((1, 2)), var=pd.DataFrame(index=genes), layers=layers).write_h5ad(path + '.h5ad')
        """);
    Path first = folder.resolve("mixed/a.h5ad");
    Path second = folder.resolve("mixed/b.h5ad");
    assertThat(readAll(first, fittedTo("layers/counts")).values()).containsExactly(5, 5);
    assertRefused(
        OPTION, "fitted to 'layers/counts'", () -> readAll(second, fittedTo("layers/counts")));
    assertRefused(
        INPUT, "column 0 is 'y', where the model has 'x'", () -> readAll(second, fittedTo("X")));
    assertRefused(INPUT, "genes are not those of", () -> readAll(folder.resolve("mixed")));
    assertRefused(OPTION, "no column of obs", () -> readAll(first, Matrices.withIds("donor")));
  }

  private static InputOptions fittedTo(String array) {
    ModelColumns model = new ModelColumns(2, List.of("x", "y"), true, false, array);
    return InputOptions.DEFAULTS.requesting(new ColumnRequest(List.of(), List.of(), model));
  }
}
