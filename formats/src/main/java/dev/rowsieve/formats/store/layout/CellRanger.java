package dev.rowsieve.formats.store.layout;

import dev.rowsieve.formats.bytes.FileSource;
import dev.rowsieve.formats.store.StoreGroup;
import dev.rowsieve.formats.store.StoreNode;
import java.util.List;

/// The count matrix in a Cell Ranger .h5 file. Version 3 and later have one, `matrix`, whose genes
/// are named in `features/name`. Earlier versions have one for each genome, with `gene_names`.
final class CellRanger {
  static final String NAME = "cellranger";

  private CellRanger() {}

  static boolean holds(StoreNode node) {
    return node instanceof StoreGroup group
        && group.names().containsAll(List.of("barcodes", "data", "indices", "indptr", "shape"));
  }

  static Labels labels(FileSource source, StoreGroup matrix, long cellCount, int geneCount) {
    String genes = matrix.names().contains("features") ? "features/name" : "gene_names";
    return new Labels(
        List.of(TextColumn.of(source, Labels.CELL, matrix, "barcodes", cellCount)),
        cellCount,
        TextColumn.names(
            source, geneCount, () -> TextColumn.of(source, genes, matrix, genes, geneCount)));
  }
}
