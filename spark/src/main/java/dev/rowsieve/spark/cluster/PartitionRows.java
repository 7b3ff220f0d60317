package dev.rowsieve.spark.cluster;

import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.engine.rows.MatrixShape;
import dev.rowsieve.engine.rows.ShapedSource;
import dev.rowsieve.formats.table.WrongVectors;
import java.io.Serializable;
import java.lang.foreign.MemorySegment;
import java.util.Iterator;
import java.util.zip.CRC32C;
import org.apache.spark.sql.catalyst.InternalRow;

/// The rows of one partition, under the numbers that they have in the whole input. They can be read
/// once, in ascending order.
public final class PartitionRows implements ShapedSource {
  /// How the rows are stored.
  ///
  /// @param column the column's name, for messages
  record RowEncoding(RowDecoder decoder, String column, int width) implements Serializable {
    WrongVectors wrongVectors(PartitionRange range) {
      return new WrongVectors(range.source(), column, width);
    }
  }

  private final RowEncoding encoding;
  private final PartitionRange range;
  private final Iterator<InternalRow> rows;
  private final CRC32C checksum = new CRC32C();
  private final WrongVectors wrong;
  private long next;

  PartitionRows(RowEncoding encoding, PartitionRange range, Iterator<InternalRow> rows) {
    this.encoding = encoding;
    this.range = range;
    this.rows = rows;
    wrong = encoding.wrongVectors(range);
    next = range.firstRow();
  }

  /// Among the rows that have been read.
  WrongVectors wrong() {
    return wrong;
  }

  @Override
  public MatrixShape shape() {
    return new MatrixShape(range.endRow(), encoding.width, encoding.decoder.precision(), false);
  }

  @Override
  public Reader newReader() {
    return this::read;
  }

  private void read(long firstRow, int count, MemorySegment target) {
    if (firstRow < next) {
      throw new IllegalStateException("row " + firstRow + " has been read");
    }
    while (next < firstRow) {
      take();
    }
    for (int i = 0; i < count; i++) {
      put(take(), firstRow + i, target, (long) i * encoding.width);
    }
    checksum.update(
        target.asSlice(0, (long) count * encoding.width * precision().bytes()).asByteBuffer());
  }

  private InternalRow take() {
    if (!rows.hasNext()) {
      throw changed(range);
    }
    next++;
    return rows.next();
  }

  private void put(InternalRow row, long number, MemorySegment target, long start) {
    int length = encoding.decoder.length(row);
    if (length == encoding.width) {
      encoding.decoder.copy(row, length, target, start);
      return;
    }
    if (length != 0) {
      wrong.addLength(range.inSource(number), length);
    }
    for (int column = 0; column < encoding.width; column++) {
      precision().setMissing(target, start + column);
    }
  }

  /// Returns the checksum of the rows in their order. Call it after reading them all.
  long finish() {
    if (rows.hasNext()) {
      throw changed(range);
    }
    return checksum.getValue();
  }

  /// Throws unless the rows, which must all have been read, have the `earlier` checksum. Otherwise
  /// rows would take each other's verdicts.
  void requireSameAs(long earlier) {
    if (finish() != earlier) {
      throw changed(range);
    }
  }

  public static RowsieveException changed(PartitionRange range) {
    return SparkFailures.withoutStack(
        new NamedInput(range.source())
            .refusal(
                "the rows or their order changed between two reads. Let nothing write to the input"
                    + " during a fit. If it is computed, write it to Parquet first, and fit that."));
  }
}
