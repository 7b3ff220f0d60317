package dev.rowsieve.formats.store.layout;

import dev.rowsieve.engine.refusal.OptionNames;
import dev.rowsieve.formats.bytes.FileSource;
import dev.rowsieve.formats.store.FieldArray;
import dev.rowsieve.formats.store.StoreArray;
import dev.rowsieve.formats.store.StoreGroup;
import dev.rowsieve.formats.store.StoreNode;
import dev.rowsieve.formats.table.Quoted;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/// The names of cells and genes in an AnnData store, which the tables `obs` and `var` hold.
///
/// | Written by | A table | Its index | A categorical column |
/// |---|---|---|---|
/// | 0.8 and later | A group of columns | Named by `_index` | A group of `codes` and `categories` |
/// | 0.7 | The same | The same | Codes, for `__categories/NAME` in the table |
/// | Earlier | An array of records | The first field | Codes, for `uns/NAME_categories` |
final class AnnData {
  static final String MAIN = "X";

  private final FileSource source;
  private final StoreGroup root;

  private AnnData(FileSource source, StoreGroup root) {
    this.source = source;
    this.root = root;
  }

  /// Null for any other store.
  static @Nullable AnnData at(FileSource source, StoreNode root) {
    if (!(root instanceof StoreGroup group) || !group.names().containsAll(List.of("obs", "var"))) {
      return null;
    }
    boolean isAnnData =
        "anndata".equals(group.attributes().text("encoding-type"))
            || (indexOf(group.child("obs")) != null && indexOf(group.child("var")) != null);
    return isAnnData ? new AnnData(source, group) : null;
  }

  /// Whether the rows at this path, or of the matrices below it, are the cells.
  static boolean holdsCells(String path) {
    return path.matches("X|raw|raw[./]X|(layers|obsm)(/[^/]*)?");
  }

  /// Whether it is a matrix of cells for which `X` cannot stand in.
  static boolean isAlternative(String path) {
    return holdsCells(path) && !path.equals(MAIN);
  }

  private static @Nullable String indexOf(@Nullable StoreNode table) {
    if (table instanceof StoreArray records) {
      List<FieldArray> fields = FieldArray.of(records);
      return fields.isEmpty() ? null : fields.getFirst().field().name();
    }
    return table == null ? null : table.attributes().text("_index");
  }

  /// The labels of the matrix at `path`, with the `wanted` columns of `obs` after the cells' names.
  Labels labels(String path, long rowCount, int columnCount, List<String> wanted) {
    if (!holdsCells(path) && !path.matches("obsp/[^/]*")) {
      return Labels.NONE;
    }
    List<TextColumn> ids = new ArrayList<>();
    if (!wanted.contains(Labels.CELL)) {
      ids.add(index(Labels.CELL, "obs", rowCount));
    }
    for (String name : wanted) {
      if (Catalog.find(root, "obs/" + name) != null) {
        ids.add(column(name, "obs", name, rowCount));
      } else if (name.equals(Labels.CELL)) {
        ids.add(index(name, "obs", rowCount));
      } else {
        throw source.wrongOption(
            OptionNames.spell("`id` names ")
                + Quoted.of(name)
                + ", which is no column of obs. It has "
                + String.join(", ", columnsOf(Catalog.find(root, "obs")))
                + ".");
      }
    }
    String genes = path.startsWith("raw") ? path.replace(MAIN, "var") : "var";
    return new Labels(
        ids,
        rowCount,
        path.startsWith("obs")
            ? List.of()
            : TextColumn.names(source, columnCount, () -> index(genes, genes, columnCount)));
  }

  private static List<String> columnsOf(@Nullable StoreNode table) {
    return switch (table) {
      case StoreGroup group -> group.names();
      case StoreArray records ->
          FieldArray.of(records).stream().map(each -> each.field().name()).toList();
      case null -> List.of();
    };
  }

  private TextColumn index(String name, String table, long length) {
    String index = Objects.requireNonNullElse(indexOf(Catalog.find(root, table)), "_index");
    return column(name, table, index, length);
  }

  private TextColumn column(String name, String table, String column, long length) {
    String path = table + "/" + column;
    if (Catalog.find(root, path + "/codes") != null) {
      return TextColumn.of(source, name, root, path + "/codes", length)
          .decoded(source, categories(path + "/categories"));
    }
    TextColumn cells = nullable(name, path, length);
    String former =
        Catalog.find(root, table) instanceof StoreArray
            ? "uns/" + column + "_categories"
            : table + "/__categories/" + column;
    return cells.isInteger() && Catalog.find(root, former) != null
        ? cells.decoded(source, categories(former))
        : cells;
  }

  /// A vector, or a group of `values` and a `mask` of those that are absent.
  private TextColumn nullable(String name, String path, long length) {
    return Catalog.find(root, path) instanceof StoreGroup
        ? TextColumn.of(source, name, root, path + "/values", length)
            .unless(TextColumn.of(source, name, root, path + "/mask", length))
        : TextColumn.of(source, name, root, path, length);
  }

  private List<String> categories(String path) {
    StoreNode node = Catalog.find(root, path);
    StoreNode values = node instanceof StoreGroup group ? group.child("values") : node;
    long count =
        values instanceof StoreArray array && !array.shape().isEmpty()
            ? array.shape().getFirst()
            : 0;
    return nullable(path, path, count).all(source, count);
  }
}
