package dev.rowsieve.formats.npy;

import dev.rowsieve.formats.io.ByteAccess;
import dev.rowsieve.formats.io.InputFile;
import dev.rowsieve.formats.io.Origin;
import dev.rowsieve.formats.matrix.Batch;
import dev.rowsieve.formats.matrix.Description;
import dev.rowsieve.formats.matrix.FileMatrix;
import dev.rowsieve.formats.matrix.Layout;
import dev.rowsieve.formats.matrix.ValueRun;
import java.util.ArrayList;
import java.util.List;

/// Opens a .npy file. The first dimension counts the rows, and the others are flattened.
public final class NpyInput {
  /// How every such file starts, as Latin-1.
  public static final String MAGIC = NpyHeader.MAGIC;

  private NpyInput() {}

  public static FileMatrix open(InputFile file) {
    NpyHeader header = header(file);
    Description matrix = describe(file, header);
    requireSize(file, header, matrix);
    return FileMatrix.of(file, matrix, batch(header, matrix));
  }

  /// For a pipe, whose values must come row after row.
  public static Layout layout(Origin pipe) {
    NpyHeader header = header(pipe);
    if (header.fortranOrder()) {
      throw pipe.refusal("an array in Fortran order cannot be piped. Name the file.");
    }
    return new Layout(describe(pipe, header), values(header, 0));
  }

  private static Description describe(Origin file, NpyHeader header) {
    return new Description(
        "npy", header.shape().getFirst(), columnCount(file, header), header.type());
  }

  private static NpyHeader header(Origin file) {
    NpyHeader header;
    try (ByteAccess access = file.newAccess()) {
      header = NpyHeader.read(file, access);
    }
    if (header.shape().isEmpty()) {
      throw file.refusal("the array is a single number. Save an array of rows and columns.");
    }
    if (header.fortranOrder() && header.shape().size() > 2) {
      throw file.refusal(
          "the array has more than two dimensions in Fortran order."
              + " Save numpy.ascontiguousarray(a) instead.");
    }
    return header;
  }

  private static int columnCount(Origin file, NpyHeader header) {
    long count = 1;
    for (long size : header.shape().subList(1, header.shape().size())) {
      if (size > Description.MOST_COLUMNS || count * size > Description.MOST_COLUMNS) {
        throw file.refusal(
            "a row has more than " + Description.MOST_COLUMNS + " values. Save fewer columns.");
      }
      count *= size;
    }
    return (int) count;
  }

  private static void requireSize(InputFile file, NpyHeader header, Description matrix) {
    long rowBytes = (long) matrix.columnCount() * matrix.type().bytes();
    if (rowBytes == 0) {
      return;
    }
    long dataBytes = file.size() - header.dataStart();
    if (dataBytes / rowBytes < matrix.rowCount()) {
      throw file.refusal(
          "the file is truncated: its header promises "
              + matrix.rowCount()
              + " rows of "
              + rowBytes
              + " bytes, but "
              + dataBytes
              + " bytes follow. Copy or save it again.");
    }
    long extra = dataBytes - matrix.rowCount() * rowBytes;
    if (extra > 0) {
      throw file.refusal(
          extra
              + " bytes follow the "
              + matrix.rowCount()
              + " rows that the header promises. If arrays were appended, save them as one.");
    }
  }

  private static Batch batch(NpyHeader header, Description matrix) {
    if (!header.fortranOrder() || matrix.rowCount() == 0) {
      return new Batch.ByRow(0, matrix.rowCount(), values(header, 0), ValueRun.NO_NULLS);
    }
    List<ValueRun> columns = new ArrayList<>();
    for (int column = 0; column < matrix.columnCount(); column++) {
      columns.add(values(header, column * matrix.rowCount()));
    }
    return new Batch.ByColumn(0, matrix.rowCount(), columns);
  }

  private static ValueRun values(NpyHeader header, long first) {
    long position = header.dataStart() + first * header.type().bytes();
    return new ValueRun(position, header.type(), header.order());
  }
}
