package dev.rowsieve.spark;

import dev.rowsieve.engine.Precision;
import dev.rowsieve.engine.RowSource;
import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.formats.table.ListLengths;
import java.io.Serializable;
import java.lang.foreign.MemorySegment;
import java.util.Iterator;
import java.util.zip.CRC32C;
import org.apache.spark.sql.catalyst.InternalRow;

/// The rows of one partition, under the numbers that they have in the whole input. They can be read
/// once, in ascending order.
final class PartitionRows implements RowSource {
  /// How the rows are stored.
  ///
  /// @param column its name, for messages
  record Form(RowDecoder decoder, String column, int width) implements Serializable {}

  private final Form form;
  private final Span span;
  private final Iterator<InternalRow> rows;
  private final CRC32C checksum = new CRC32C();
  private long next;

  PartitionRows(Form form, Span span, Iterator<InternalRow> rows) {
    this.form = form;
    this.span = span;
    this.rows = rows;
    next = span.firstRow();
  }

  @Override
  public long rowCount() {
    return span.endRow();
  }

  @Override
  public int columnCount() {
    return form.width;
  }

  @Override
  public Precision precision() {
    return form.decoder.precision();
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
      put(take(), firstRow + i, target, (long) i * form.width);
    }
    checksum.update(
        target.asSlice(0, (long) count * form.width * precision().bytes()).asByteBuffer());
  }

  private InternalRow take() {
    if (!rows.hasNext()) {
      throw changed(span);
    }
    next++;
    return rows.next();
  }

  private void put(InternalRow row, long number, MemorySegment target, long start) {
    int length = form.decoder.length(row);
    if (length == form.width) {
      form.decoder.copy(row, length, target, start);
    } else if (length == 0) {
      for (int column = 0; column < form.width; column++) {
        precision().setMissing(target, start + column);
      }
    } else {
      throw ListLengths.ragged(
          new Place(span.source()), form.column, span.inSource(number), length, form.width);
    }
  }

  /// After a full read: the checksum of the rows, in their order.
  long finish() {
    if (rows.hasNext()) {
      throw changed(span);
    }
    return checksum.getValue();
  }

  /// After a full read: throws unless it saw what the read with the `earlier` checksum did.
  /// Otherwise rows would take each other's verdicts.
  void requireSameAs(long earlier) {
    if (finish() != earlier) {
      throw changed(span);
    }
  }

  static RowsieveException changed(Span span) {
    return Refusal.withoutStack(
        new Place(span.source())
            .refusal(
                "the rows or their order changed between two reads. Let nothing write to the input"
                    + " during a fit. If it is computed, write it to Parquet first, and fit that."));
  }
}
