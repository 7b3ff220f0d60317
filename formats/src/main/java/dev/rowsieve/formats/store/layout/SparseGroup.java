package dev.rowsieve.formats.store.layout;

import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.formats.bytes.FileSource;
import dev.rowsieve.formats.matrix.ColumnRoles;
import dev.rowsieve.formats.matrix.Description;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.matrix.ReadContext;
import dev.rowsieve.formats.matrix.SparseMatrix;
import dev.rowsieve.formats.store.ChunkedArray;
import dev.rowsieve.formats.store.ElementType;
import dev.rowsieve.formats.store.StoreArray;
import dev.rowsieve.formats.store.StoreGroup;
import dev.rowsieve.formats.store.read.NumberCursor;
import dev.rowsieve.formats.table.Quoted;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/// A group that is a matrix in SciPy's CSR or CSC form: `data`, `indices` and `indptr`.
///
/// | Writer | Form | Shape |
/// |---|---|---|
/// | AnnData | The attribute `encoding-type` | The attribute `shape` |
/// | AnnData before 0.7 | `h5sparse_format` | `h5sparse_shape` |
/// | Cell Ranger | CSC of genes × cells, and so CSR of cells × genes | The array `shape` |
final class SparseGroup {
  private static final int VECTORS = 3;
  private static final long MOST_ROWS = 1L << 48;

  private final FileSource source;
  private final StoreGroup group;
  private final String path;
  private final boolean byRow;
  private final long rowCount;
  private final long columnCount;

  private SparseGroup(FileSource source, StoreGroup group, boolean byRow, List<Number> shape) {
    this.source = source;
    this.group = group;
    this.byRow = byRow;
    path = group.path();
    if (shape.size() != 2
        || shape.stream().anyMatch(size -> size.longValue() < 0 || size.longValue() > MOST_ROWS)) {
      throw damaged(source, path, "its shape is not two sizes");
    }
    rowCount = shape.getFirst().longValue();
    columnCount = shape.getLast().longValue();
  }

  /// Null for any other group.
  static @Nullable SparseGroup at(FileSource source, StoreGroup group) {
    String encoding = Objects.requireNonNullElse(group.attributes().text("encoding-type"), "");
    if (encoding.equals("csr_matrix") || encoding.equals("csc_matrix")) {
      List<Number> shape = group.attributes().numbers("shape");
      return new SparseGroup(source, group, encoding.startsWith("csr"), shape);
    }
    String former = Objects.requireNonNullElse(group.attributes().text("h5sparse_format"), "");
    if (former.equals("csr") || former.equals("csc")) {
      List<Number> shape = group.attributes().numbers("h5sparse_shape");
      return new SparseGroup(source, group, former.equals("csr"), shape);
    }
    if (!CellRanger.holds(group)) {
      return null;
    }
    ReadContext context = ReadContext.quiet(source.io().opening().resources(), NumberType.FLOAT64);
    try (NumberCursor sizes = new NumberCursor(vector(source, group, "shape", 2), context, 1)) {
      List<Number> shape = List.of(sizes.next(), sizes.next());
      return new SparseGroup(source, group, true, shape.reversed());
    }
  }

  List<Long> shape() {
    return List.of(rowCount, columnCount);
  }

  /// For listings.
  String label() {
    return "sparse" + shape();
  }

  /// Call it only if the columns are not too many.
  SparseMatrix entries(String format, ColumnRoles names) {
    ChunkedArray data = vector(source, group, "data", Description.UNKNOWN);
    ChunkedArray indices = vector(source, group, "indices", data.length());
    ChunkedArray starts = vector(source, group, "indptr", (byRow ? rowCount : columnCount) + 1);
    NumberType type = ((ElementType.Numbers) data.type()).type();
    return new SparseMatrix(
        new Description(
            format,
            rowCount,
            (int) columnCount,
            type.exceedsFloats() ? NumberType.FLOAT64 : type,
            names),
        (context, sink) -> {
          try (NumberCursor pointers = new NumberCursor(starts, context, VECTORS);
              NumberCursor places = new NumberCursor(indices, context, VECTORS);
              NumberCursor values = new NumberCursor(data, context, VECTORS)) {
            long entry = index(pointers, 1);
            for (long line = 0; line < starts.length() - 1; line++) {
              long end = index(pointers, data.length() + 1);
              if (end < entry) {
                throw damaged(source, path, "indptr falls");
              }
              emit(line, end - entry, places, values, sink);
              entry = end;
            }
            if (entry != data.length()) {
              throw damaged(source, path, "indptr ends before the data");
            }
          }
          return new SparseMatrix.Extent(rowCount, (int) columnCount, 0);
        });
  }

  private void emit(
      long line,
      long count,
      NumberCursor places,
      NumberCursor values,
      SparseMatrix.EntrySink sink) {
    for (long i = 0; i < count; i++) {
      long place = index(places, byRow ? columnCount : rowCount);
      sink.add(byRow ? line : place, (int) (byRow ? place : line), values.next());
    }
  }

  private long index(NumberCursor indices, long end) {
    double number = indices.next();
    long index = (long) number;
    if (index < 0 || index >= end || (double) index != number) {
      throw damaged(source, path, "an index lies outside it");
    }
    return index;
  }

  private static ChunkedArray vector(
      FileSource source, StoreGroup group, String name, long length) {
    if (!(group.child(name) instanceof StoreArray array) || array.shape().size() != 1) {
      throw damaged(source, group.path(), "it lacks the vector '" + name + "'");
    }
    if (!(array.type() instanceof ElementType.Numbers)) {
      throw source.refusal(
          Quoted.whole(array.path())
              + " holds "
              + array.type().label()
              + ", which cannot be read as numbers. Save the matrix as float32.");
    }
    if (length != Description.UNKNOWN && array.shape().getFirst() != length) {
      throw damaged(source, group.path(), "'" + name + "' does not have " + length + " values");
    }
    return array.open();
  }

  private static RowsieveException damaged(FileSource source, String path, String finding) {
    return source.refusal(
        "the sparse matrix "
            + Quoted.whole(path)
            + " is damaged: "
            + finding
            + ". Copy or save it again.");
  }
}
