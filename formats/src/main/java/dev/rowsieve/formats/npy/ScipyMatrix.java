package dev.rowsieve.formats.npy;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.rowsieve.engine.Resources;
import dev.rowsieve.formats.bytes.ByteSource;
import dev.rowsieve.formats.bytes.FileSource;
import dev.rowsieve.formats.matrix.Description;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.matrix.ReadContext;
import dev.rowsieve.formats.matrix.SparseMatrix;
import dev.rowsieve.formats.matrix.StoredMatrix;
import dev.rowsieve.formats.table.NamedArray;
import dev.rowsieve.formats.table.Quoted;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// What `scipy.sparse.save_npz` writes: `format`, `shape` and `data`, with `indices` and `indptr`
/// for csr and csc, or `row` and `col` for coo.
final class ScipyMatrix {
  private final NpzArchive archive;
  private final String format;
  private final long rowCount;
  private final int columnCount;
  private final StoredMatrix data;

  ScipyMatrix(FileSource file, NpzArchive archive) {
    this.archive = archive;
    ByteSource member = archive.member("format");
    int start = (int) NpyHeader.read(member).dataStart();
    String head = new String(member.head(start + 3 * Integer.BYTES), ISO_8859_1);
    // Bytes, or UTF-32 from some releases.
    format = head.substring(start).replace("\0", "");
    if (!List.of("csr", "csc", "coo").contains(format)) {
      throw file.refusal(
          "sparse matrices in the format "
              + Quoted.of(format)
              + " cannot be read. Save a.tocsr().");
    }
    ReadContext context = ReadContext.quiet(Resources.defaults(), NumberType.FLOAT64);
    try (VectorReader shape = new VectorReader(vector("shape", 2), context)) {
      rowCount = index(shape, 1L << 53);
      long columns = index(shape, 1L << 53);
      columnCount = NamedArray.columnCount(file, List.of(rowCount, columns));
      shape.finish();
    }
    data = vector("data", Description.UNKNOWN);
  }

  SparseMatrix entries() {
    NumberType type = data.description().type();
    StoredMatrix minor = vector(format.equals("coo") ? "col" : "indices", entryCount());
    StoredMatrix major =
        format.equals("coo") ? vector("row", entryCount()) : vector("indptr", lineCount() + 1);
    return new SparseMatrix(
        new Description(
            "npz-" + format,
            rowCount,
            columnCount,
            type.exceedsFloats() ? NumberType.FLOAT64 : type),
        (context, sink) -> {
          try (VectorReader majors = new VectorReader(major, context);
              VectorReader minors = new VectorReader(minor, context);
              VectorReader values = new VectorReader(data, context)) {
            if (format.equals("coo")) {
              for (long i = 0; i < entryCount(); i++) {
                sink.add(index(majors, rowCount), (int) index(minors, columnCount), values.next());
              }
            } else {
              emitLines(majors, minors, values, sink);
            }
            List.of(majors, minors, values).forEach(VectorReader::finish);
          }
          return new SparseMatrix.Extent(rowCount, columnCount, 0);
        });
  }

  /// Takes the entries in the order in which they are stored.
  @FunctionalInterface
  interface EntryVisitor {
    /// The next `count` entries lie in `row`.
    void entries(long row, long count) throws IOException;

    /// A row of csr, or a column of csc, has ended.
    default void endLine(long line) throws IOException {}
  }

  /// Finds the row of each entry. It reads only the arrays that tell it.
  void visit(ReadContext context, EntryVisitor visitor) throws IOException {
    try (VectorReader rows = new VectorReader(vector(rowMember(), Description.UNKNOWN), context)) {
      if (format.equals("coo")) {
        for (long i = 0; i < entryCount(); i++) {
          visitor.entries(index(rows, rowCount), 1);
        }
      } else if (isByRow()) {
        visitLines(rows, null, visitor);
      } else {
        try (VectorReader pointers = new VectorReader(vector("indptr", lineCount() + 1), context)) {
          visitLines(pointers, rows, visitor);
        }
      }
    }
  }

  /// `rows` is null if a line is a row.
  private void visitLines(VectorReader pointers, @Nullable VectorReader rows, EntryVisitor visitor)
      throws IOException {
    long entry = index(pointers, 1);
    for (long line = 0; line < lineCount(); line++) {
      long end = lineEnd(pointers, entry);
      if (rows == null) {
        visitor.entries(line, end - entry);
      }
      for (; rows != null && entry < end; entry++) {
        visitor.entries(index(rows, rowCount), 1);
      }
      entry = end;
      visitor.endLine(line);
    }
  }

  /// The arrays that make up the matrix.
  List<String> members() {
    return format.equals("coo")
        ? List.of("shape", "data", "row", "col")
        : List.of("shape", "data", "indices", "indptr");
  }

  /// The array that tells the rows of the entries.
  String rowMember() {
    return format.equals("coo") ? "row" : isByRow() ? "indptr" : "indices";
  }

  boolean isByRow() {
    return format.equals("csr");
  }

  private long lineEnd(VectorReader pointers, long start) {
    long end = index(pointers, entryCount() + 1);
    if (end < start) {
      throw archive.damaged("indptr falls");
    }
    return end;
  }

  private void emitLines(
      VectorReader pointers,
      VectorReader indices,
      VectorReader values,
      SparseMatrix.EntrySink sink) {
    boolean byRow = isByRow();
    long entry = index(pointers, 1);
    for (long line = 0; line < lineCount(); line++) {
      for (long end = lineEnd(pointers, entry); entry < end; entry++) {
        long index = index(indices, byRow ? columnCount : rowCount);
        sink.add(byRow ? line : index, (int) (byRow ? index : line), values.next());
      }
    }
  }

  private long entryCount() {
    return data.description().rowCount();
  }

  private long lineCount() {
    return isByRow() ? rowCount : columnCount;
  }

  private long index(VectorReader indices, long end) {
    double index = indices.next();
    if (!(index >= 0 && index < (double) end && index == Math.rint(index))) {
      throw archive.damaged("an index lies outside the matrix");
    }
    return (long) index;
  }

  private StoredMatrix vector(String name, long length) {
    StoredMatrix vector = archive.open(name, NpyFormat.array(archive.member(name)));
    Description found = vector.description();
    if (found.columnCount() != 1 || (length != Description.UNKNOWN && found.rowCount() != length)) {
      throw archive.damaged(
          "'" + name + "' does not have the length that the other arrays call for");
    }
    return vector;
  }
}
