package dev.rowsieve.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowsieve.testing.NumPy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StoresTest {
  @TempDir static Path folder;

  private static String run(String line) {
    return Outcome.of(folder, line).assertDone();
  }

  @BeforeAll
  static void writeStores() throws Exception {
    run("generate -o @a.npy --rows 3000 --columns 24 -k 3 --alpha 0.05");
    NumPy.withStores(
        folder,
        """
        import anndata, h5py, pandas as pd, zarr
        from scipy import sparse
        a = np.load('a.npy')
        with h5py.File('a.h5', 'w') as f:
            f['flat'] = a
            f.create_dataset('packed', data=a, compression='gzip', shuffle=True)
            f.create_dataset('across', data=a.T, compression='lzf')
        zarr.create_array('a.zarr', data=a, chunks=(500, 10), shards=(1000, 30))
        cells, genes = pd.DataFrame(index=[f'cell{i}' for i in range(3000)]), pd.DataFrame(index=[f'GENE{j}' for j in range(24)])
        anndata.AnnData(a[::-1].copy(), cells, genes, layers={'counts': sparse.csc_matrix(a)}).write_h5ad('a.h5ad')
        """);
    run("fit @a.npy -k 3 -o @plain");
  }

  @Test
  void everyStoreGivesTheFlagsOfThePlainArray() throws Exception {
    for (String input :
        List.of(
            "a.h5 --select flat",
            "a.h5 --select /packed",
            "a.h5 --select packed --spill never",
            "a.h5 --select across --transpose",
            "a.zarr")) {
      run("fit @" + input + " -k 3 --force -o @out");
      assertThat(folder.resolve("out/flags.npy"))
          .as(input)
          .hasSameBinaryContentAs(folder.resolve("plain/flags.npy"));
    }
  }

  @Test
  void aFitOfALayerNamesCellsAndGenesAndIsAppliedToThatLayer() throws Exception {
    assertThat(run("inspect @a.h5ad"))
        .containsPattern("Array +X\nColumns used +GENE0, ")
        .containsPattern("Other arrays +layers/counts \\(sparse\\[3000, 24]\\)");
    assertThat(run("fit @a.h5ad --select layers/counts -k 3 -o @layer")).doesNotContain("To clean");
    run("apply @layer @a.h5ad -o @applied");
    for (String result : List.of("layer", "applied")) {
      assertThat(folder.resolve(result + "/flags.npy"))
          .hasSameBinaryContentAs(folder.resolve("plain/flags.npy"));
    }
    assertThat(folder.resolve("layer/outliers.csv"))
        .content()
        .containsPattern(",cell_name\n.*,cell\\d+");
    assertThat(folder.resolve("layer/report.html")).content().contains("GENE");
  }

  @Test
  void cleanSaysAtOnceWhatCanBeWritten() {
    for (String input : List.of("a.h5 --select flat", "a.zarr")) {
      Outcome refused = Outcome.of(folder, "clean @plain @" + input + " -o @cleaned");
      assertThat(refused.code()).isEqualTo(3);
      assertThat(refused.err()).contains("clean cannot write", "--keep");
    }
    assertThat(folder.resolve("cleaned")).doesNotExist();
  }

  @Test
  void onlyAStartThatReadsHdf5LoadsItsLibrary() throws Exception {
    ChildJvm jvm = new ChildJvm(folder, Map.of());
    String log = "-Xlog:class+load:file=loaded";
    jvm.host(log, "inspect a.npy").assertDone();
    assertThat(Files.readString(folder.resolve("loaded")))
        .doesNotContain("io.jhdf", "org.apache.commons", "org.slf4j", "luben");
    assertThat(jvm.host(log, "inspect a.h5 --select flat").err()).isEmpty();
    assertThat(Files.readString(folder.resolve("loaded"))).contains("io.jhdf");
  }
}
