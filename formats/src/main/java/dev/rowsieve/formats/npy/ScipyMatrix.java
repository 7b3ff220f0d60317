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
import java.util.List;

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

  private void emitLines(
      VectorReader pointers,
      VectorReader indices,
      VectorReader values,
      SparseMatrix.EntrySink sink) {
    boolean byRow = format.equals("csr");
    long entry = index(pointers, 1);
    for (long line = 0; line < lineCount(); line++) {
      long end = index(pointers, entryCount() + 1);
      if (end < entry) {
        throw archive.damaged("indptr falls");
      }
      for (; entry < end; entry++) {
        long index = index(indices, byRow ? columnCount : rowCount);
        sink.add(byRow ? line : index, (int) (byRow ? index : line), values.next());
      }
    }
  }

  private long entryCount() {
    return data.description().rowCount();
  }

  private long lineCount() {
    return format.equals("csr") ? rowCount : columnCount;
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
