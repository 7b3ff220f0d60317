package dev.rowsieve.formats.npy;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.rowsieve.engine.Resources;
import dev.rowsieve.formats.io.InputFile;
import dev.rowsieve.formats.io.Origin;
import dev.rowsieve.formats.matrix.Description;
import dev.rowsieve.formats.matrix.Entries;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.matrix.Part;
import dev.rowsieve.formats.matrix.Reading;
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
  private final Part data;

  ScipyMatrix(InputFile file, NpzArchive archive) {
    this.archive = archive;
    Origin member = archive.member("format");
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
    Reading reading = Reading.quiet(Resources.defaults(), NumberType.FLOAT64);
    try (VectorReader shape = new VectorReader(vector("shape", 2), reading)) {
      rowCount = index(shape, 1L << 53);
      long columns = index(shape, 1L << 53);
      columnCount = NamedArray.columnCount(file, List.of(rowCount, columns));
      shape.finish();
    }
    data = vector("data", Description.UNKNOWN);
  }

  Entries entries() {
    NumberType type = data.description().type();
    Part minor = vector(format.equals("coo") ? "col" : "indices", entryCount());
    Part major =
        format.equals("coo") ? vector("row", entryCount()) : vector("indptr", lineCount() + 1);
    return new Entries(
        new Description(
            "npz-" + format,
            rowCount,
            columnCount,
            type.exceedsFloats() ? NumberType.FLOAT64 : type),
        (reading, sink) -> {
          try (VectorReader majors = new VectorReader(major, reading);
              VectorReader minors = new VectorReader(minor, reading);
              VectorReader values = new VectorReader(data, reading)) {
            if (format.equals("coo")) {
              for (long i = 0; i < entryCount(); i++) {
                sink.add(index(majors, rowCount), (int) index(minors, columnCount), values.next());
              }
            } else {
              emitLines(majors, minors, values, sink);
            }
            List.of(majors, minors, values).forEach(VectorReader::finish);
          }
          return new Entries.Shape(rowCount, columnCount, 0);
        });
  }

  private void emitLines(
      VectorReader pointers, VectorReader indices, VectorReader values, Entries.Sink sink) {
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

  private Part vector(String name, long length) {
    Part vector = archive.open(name, NpyInput.array(archive.member(name)));
    Description found = vector.description();
    if (found.columnCount() != 1 || (length != Description.UNKNOWN && found.rowCount() != length)) {
      throw archive.damaged(
          "'" + name + "' does not have the length that the other arrays call for");
    }
    return vector;
  }
}
