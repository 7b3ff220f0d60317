package dev.rowsieve.formats.folder;

import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// The folders whose files make one matrix together, and so are one shard.
public final class StoreFolders {
  /// The names of Zarr's metadata for a group or an array.
  public static final List<String> ZARR = List.of("zarr.json", ".zarray", ".zgroup");

  /// The names that each of Cell Ranger's three files may have.
  public static final List<String> COUNTS = List.of("matrix.mtx.gz", "matrix.mtx");

  public static final List<String> BARCODES = List.of("barcodes.tsv.gz", "barcodes.tsv");
  public static final List<String> GENES =
      List.of("features.tsv.gz", "features.tsv", "genes.tsv.gz", "genes.tsv");

  private StoreFolders() {}

  /// The file by which a folder with these `names` is such a one; or null.
  public static @Nullable String mainFile(Collection<String> names) {
    boolean isCellRanger = firstOf(BARCODES, names) != null && firstOf(GENES, names) != null;
    return firstOf(isCellRanger ? COUNTS : ZARR, names);
  }

  /// The first of the `wanted` that is among the `names`; or null.
  public static @Nullable String firstOf(List<String> wanted, Collection<String> names) {
    for (String name : wanted) {
      if (names.contains(name)) {
        return name;
      }
    }
    return null;
  }
}
