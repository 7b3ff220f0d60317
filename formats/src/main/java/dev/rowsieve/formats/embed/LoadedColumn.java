package dev.rowsieve.formats.embed;

import dev.rowsieve.formats.arrow.ArrowColumn;
import dev.rowsieve.formats.arrow.StoredSchema;
import dev.rowsieve.formats.bytes.NamedSource;
import dev.rowsieve.formats.table.ListLengths;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.arrow.vector.ExtensionTypeVector;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.complex.FixedSizeListVector;
import org.apache.arrow.vector.complex.LargeListVector;
import org.apache.arrow.vector.complex.LargeListViewVector;
import org.apache.arrow.vector.complex.ListViewVector;
import org.apache.arrow.vector.util.Text;
import org.jspecify.annotations.Nullable;

/// A column of the batch that a reader has loaded, or a field of one of its structs.
///
/// @param description as the reader of Arrow files gives it
/// @param structs those that hold it
/// @param lists its own, outermost first
record LoadedColumn(
    ArrowColumn description,
    List<FieldVector> structs,
    List<FieldVector> lists,
    FieldVector values) {
  private static final int TEXT_ROWS = 16;

  /// Each struct is followed by its fields.
  static List<LoadedColumn> allOf(NamedSource source, VectorSchemaRoot root) {
    Iterator<ArrowColumn> described =
        StoredSchema.columnsOf(source, root.getSchema().serializeAsMessage()).iterator();
    List<LoadedColumn> columns = new ArrayList<>();
    root.getFieldVectors().forEach(vector -> add(vector, List.of(), described, columns));
    return columns;
  }

  private static void add(
      FieldVector vector,
      List<FieldVector> structs,
      Iterator<ArrowColumn> described,
      List<LoadedColumn> columns) {
    ArrowColumn description = described.next();
    List<FieldVector> lists = new ArrayList<>();
    FieldVector values = storage(vector);
    // The vector of a dictionary holds its indices, whatever the type of its values.
    while (structs.size() + lists.size() < description.depth()
        && !values.getChildrenFromFields().isEmpty()) {
      lists.add(values);
      values = storage(values.getChildrenFromFields().getFirst());
    }
    columns.add(new LoadedColumn(description, structs, lists, values));
    if (lists.isEmpty() && description.isStruct()) {
      List<FieldVector> path = new ArrayList<>(structs);
      path.add(values);
      values.getChildrenFromFields().forEach(child -> add(child, path, described, columns));
    }
  }

  private static FieldVector storage(FieldVector vector) {
    return vector instanceof ExtensionTypeVector<?> extension
        ? extension.getUnderlyingVector()
        : vector;
  }

  boolean isInNullStruct(int row) {
    for (FieldVector struct : structs) {
      if (struct.isNull(row)) {
        return true;
      }
    }
    return false;
  }

  /// The lengths of the loaded batch's first lists, at each depth.
  List<ListLengths> depths() {
    List<ListLengths> depths = new ArrayList<>();
    for (FieldVector list : lists) {
      ListLengths lengths = new ListLengths();
      for (int i = 0; i < list.getValueCount() && lengths.wantsMore(); i++) {
        lengths.add(length(list, i));
      }
      depths.add(
          list instanceof FixedSizeListVector fixed
              ? ListLengths.fixed(fixed.getListSize())
              : lengths);
    }
    return depths;
  }

  @Nullable String firstText() {
    for (int row = 0; row < Math.min(TEXT_ROWS, values.getValueCount()); row++) {
      if (values.getObject(row) instanceof Text text && text.getLength() > 0) {
        return text.toString();
      }
    }
    return null;
  }

  /// 0 for a null.
  static long length(FieldVector list, int index) {
    if (list.isNull(index)) {
      return 0;
    }
    return switch (list) {
      case ListViewVector view -> view.getSizeBuffer().getInt((long) index * Integer.BYTES);
      case LargeListViewVector view -> view.getSizeBuffer().getLong((long) index * Long.BYTES);
      default -> start(list, index + 1) - start(list, index);
    };
  }

  /// Where an entry's items start.
  static long start(FieldVector list, int index) {
    if (list instanceof FixedSizeListVector fixed) {
      return (long) index * fixed.getListSize();
    }
    return list instanceof LargeListVector || list instanceof LargeListViewVector
        ? list.getOffsetBuffer().getLong((long) index * Long.BYTES)
        : list.getOffsetBuffer().getInt((long) index * Integer.BYTES);
  }
}
