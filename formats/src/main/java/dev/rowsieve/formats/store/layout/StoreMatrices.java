package dev.rowsieve.formats.store.layout;

import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.engine.refusal.OptionNames;
import dev.rowsieve.formats.bytes.FileSource;
import dev.rowsieve.formats.bytes.NamedSource;
import dev.rowsieve.formats.format.InputOptions;
import dev.rowsieve.formats.matrix.Batch;
import dev.rowsieve.formats.matrix.ColumnRoles;
import dev.rowsieve.formats.matrix.Description;
import dev.rowsieve.formats.matrix.FileMatrix;
import dev.rowsieve.formats.matrix.SequentialMatrix;
import dev.rowsieve.formats.matrix.StoredMatrix;
import dev.rowsieve.formats.store.ChunkedArray;
import dev.rowsieve.formats.store.ElementType;
import dev.rowsieve.formats.store.StoreArray;
import dev.rowsieve.formats.store.StoreGroup;
import dev.rowsieve.formats.store.StoreNode;
import dev.rowsieve.formats.store.read.ArrayRows;
import dev.rowsieve.formats.table.ColumnRequest;
import dev.rowsieve.formats.table.NamedArray;
import dev.rowsieve.formats.table.Quoted;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// Finds the matrix in a store, and opens it with the names that its rows and columns have.
public final class StoreMatrices {
  private final FileSource source;
  private final StoreNode root;
  private final InputOptions options;
  private final Catalog catalog;
  private final @Nullable AnnData annData;

  private StoreMatrices(FileSource source, StoreNode root, InputOptions options) {
    this.source = source;
    this.root = root;
    this.options = options;
    annData = AnnData.at(source, root);
    catalog = new Catalog(source, root, annData == null ? _ -> true : AnnData::holdsCells);
  }

  /// Reads all the metadata that the matrix needs, so the store may then be closed.
  public static StoredMatrix open(
      FileSource source, String format, StoreNode root, InputOptions options) {
    StoreMatrices store = new StoreMatrices(source, root, options);
    return store.open(format, store.choose());
  }

  /// For `clean`. `store` completes "cannot write".
  public static RowsieveException notWritable(NamedSource source, String store) {
    return source.refusal(
        "clean cannot write "
            + store
            + OptionNames.spell(
                ". Run fit or apply with `keep` for the retained rows as .npy, Arrow or CSV, or drop the rows that outliers.csv lists."));
  }

  private StoreNode choose() {
    ColumnRequest wanted = options.wanted();
    if (wanted.select().size() > 1) {
      throw source.wrongOption(
          OptionNames.spell("`select` names several arrays. Name the one that is the matrix."));
    }
    if (wanted.select().size() == 1) {
      return catalog.selected(wanted.select().getFirst());
    }
    String fitted = wanted.fitted() == null ? null : wanted.fitted().array();
    StoreNode node = fitted == null ? null : catalog.matrixAt(fitted);
    if (node != null) {
      return node;
    }
    if (fitted != null && annData != null && AnnData.isAlternative(fitted)) {
      throw source.wrongOption(
          "the model was fitted to "
              + Quoted.whole(fitted)
              + OptionNames.spell(", which is not here. Name its equal with `select`."));
    }
    node = annData == null ? null : catalog.matrixAt(AnnData.MAIN);
    return node == null ? catalog.only() : node;
  }

  private StoredMatrix open(String format, StoreNode node) {
    SparseGroup sparse = node instanceof StoreGroup group ? SparseGroup.at(source, group) : null;
    List<Long> shape = sparse == null ? ((StoreArray) node).shape() : sparse.shape();
    int columnCount = NamedArray.columnCount(source, shape);
    Labels labels = labels(node, shape.getFirst(), columnCount);
    String kind =
        annData != null ? "-anndata" : CellRanger.holds(node) ? "-" + CellRanger.NAME : "";
    ColumnRoles names = labels.roles(node.path(), catalog.besides(node.path()));
    if (sparse != null) {
      return labels.on(sparse.entries(format + kind, names));
    }
    StoreArray array = (StoreArray) node;
    if (!(array.type() instanceof ElementType.Numbers numbers)) {
      throw source.wrongOption(
          Quoted.whole(node.path())
              + " holds "
              + array.type().label()
              + ", which cannot be read as numbers. "
              + catalog.advice());
    }
    Packing packing = Packing.of(source, root, array, numbers.type());
    Description matrix =
        new Description(format + kind, shape.getFirst(), columnCount, packing.type(), names);
    return dense(array.open(), matrix, packing, labels);
  }

  private StoredMatrix dense(
      ChunkedArray array, Description matrix, Packing packing, Labels labels) {
    if (array.position().isPresent()) {
      Batch stored = ArrayRows.batch(array, array.position().getAsLong(), 0, array.length());
      Batch.Index rows = FileMatrix.of(source, matrix, packing.apply(stored)).batches();
      return new FileMatrix(source, matrix, rows, false, labels::sendIds);
    }
    return new SequentialMatrix(
        matrix,
        context -> {
          labels.sendIds(context);
          return ArrayRows.feed(array, context, 1, packing::apply);
        });
  }

  private Labels labels(StoreNode node, long rowCount, int columnCount) {
    List<String> ids = options.wanted().ids();
    Labels labels = Labels.NONE;
    // Transposed, the names would belong to the other axis.
    if (!options.transpose()) {
      if (annData != null) {
        labels = annData.labels(node.path(), rowCount, columnCount, ids);
      } else if (node instanceof StoreGroup group && CellRanger.holds(group)) {
        labels = CellRanger.labels(source, group, rowCount, columnCount);
      }
    }
    labels.require(source, ids, options.wanted().fitted());
    return labels;
  }
}
