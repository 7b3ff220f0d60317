package dev.rowsieve.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/// NumPy, as an independent writer and reader of files.
public final class NumPy {
  private static final Optional<String> PYTHON =
      Stream.of("/usr/bin/python3", "python3").filter(NumPy::hasNumPy).findFirst();

  /// One that has pyarrow, pandas and SciPy too.
  private static final String FULL = System.getenv("ROWSIEVE_TEST_PYTHON");

  private NumPy() {}

  /// As [#run], with `pa`, `pq`, `feather`, `pd` and `sparse` imported as well.
  public static List<String> withPyArrow(Path folder, String script) throws Exception {
    assumeTrue(FULL != null, "ROWSIEVE_TEST_PYTHON names no Python with pyarrow, pandas and SciPy");
    return run(
        FULL,
        folder,
        "import pyarrow as pa, pyarrow.parquet as pq, pyarrow.feather as feather, pandas as pd\nfrom scipy import sparse\n"
            + script);
  }

  /// As [#run], for a script that imports h5py, hdf5plugin, netCDF4, zarr or anndata.
  public static List<String> withStores(Path folder, String script) throws Exception {
    assumeTrue(FULL != null, "ROWSIEVE_TEST_PYTHON names no Python with h5py, zarr and anndata");
    return run(FULL, folder, script);
  }

  /// Runs `script` in `folder`, with `np` and `json` imported, and returns the lines it printed.
  public static List<String> run(Path folder, String script) throws Exception {
    SharedData.need(PYTHON.isPresent(), "no python3 with NumPy was found");
    return run(PYTHON.orElseThrow(), folder, script);
  }

  private static List<String> run(String python, Path folder, String script) throws Exception {
    Process process =
        new ProcessBuilder(python, "-W", "ignore", "-c", "import json, numpy as np\n" + script)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
    return output.lines().toList();
  }

  private static boolean hasNumPy(String python) {
    try {
      return new ProcessBuilder(python, "-c", "import numpy").start().onExit().join().exitValue()
          == 0;
    } catch (IOException e) {
      return false;
    }
  }
}
