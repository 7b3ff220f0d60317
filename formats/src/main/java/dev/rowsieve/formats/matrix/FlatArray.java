package dev.rowsieve.formats.matrix;

import dev.rowsieve.engine.refusal.OptionNames;
import dev.rowsieve.formats.bytes.ByteSource;
import dev.rowsieve.formats.bytes.ByteStream;
import dev.rowsieve.formats.bytes.FileSource;
import dev.rowsieve.formats.stash.Stash;
import java.lang.foreign.MemorySegment;
import java.nio.ByteOrder;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/// A matrix whose values all lie side by side, from `start` to the end of their source.
///
/// @param description has an unknown row count if no header gives it
/// @param rowBytes as stored, with anything that precedes each row
/// @param byColumn whether no row is whole before the end
/// @param advice the way out if the bytes are not a whole number of rows
public record FlatArray(
    Description description,
    long start,
    long rowBytes,
    boolean byColumn,
    BatchLocator locator,
    String advice) {
  private static final int CHUNK_BYTES = 128 << 10;

  /// Says where rows lie, given the position of their first byte.
  @FunctionalInterface
  public interface BatchLocator {
    Batch batch(long position, long firstRow, long rowCount);
  }

  /// Row after row, with nothing between.
  public static FlatArray byRow(Description matrix, long start, ByteOrder order, String advice) {
    return new FlatArray(
        matrix,
        start,
        matrix.rowBytes(),
        false,
        (position, firstRow, rowCount) ->
            new Batch.ByRow(
                firstRow,
                rowCount,
                new ValueRun(position, matrix.type(), order),
                ValueRun.NO_NULLS),
        advice);
  }

  public FlatArray named(String format, ColumnRoles names) {
    return new FlatArray(
        description.named(format, names), start, rowBytes, byColumn, locator, advice);
  }

  public StoredMatrix in(ByteSource source) {
    if (source instanceof FileSource file) {
      return within(file, 0, file.size());
    }
    if (rowBytes > 0 && description.rowCount() > source.mostBytes() / rowBytes) {
      throw source.refusal(
          "the array is truncated: its header promises more rows than the file can hold. Copy or save it again.");
    }
    return rowBytes == 0
        ? SequentialMatrix.empty(description.format())
        : new SequentialMatrix(
            description,
            context -> byColumn ? stashed(source, context) : streamed(source, context));
  }

  /// Opens the array that takes up `length` bytes of `file`, from `offset` on.
  public FileMatrix within(FileSource file, long offset, long length) {
    long rowCount = rowCount(file, length);
    return FileMatrix.of(
        file, description.withRowCount(rowCount), locator.batch(offset + start, 0, rowCount));
  }

  /// The rows in a source of this `size`. Throws if they are not what the header promises.
  public long rowCount(ByteSource source, long size) {
    long promised = description.rowCount();
    long dataBytes = size - start;
    if (rowBytes == 0) {
      return 0;
    }
    if (promised == Description.UNKNOWN) {
      if (start > 0 && dataBytes <= 0) {
        throw source.refusal(
            OptionNames.spell("`offset` ")
                + start
                + " skips all "
                + size
                + " bytes. Pass a smaller offset.");
      }
      if (dataBytes % rowBytes != 0) {
        throw source.refusal(
            String.format(
                Locale.ROOT,
                "%,d bytes is not a whole number of rows of %d %s values (%,d left over). %s",
                dataBytes,
                description.columnCount(),
                description.type().label(),
                dataBytes % rowBytes,
                advice));
      }
      return dataBytes / rowBytes;
    }
    if (dataBytes / rowBytes < promised) {
      throw source.refusal(
          "the array is truncated: it ends after "
              + Math.max(0, dataBytes) / rowBytes
              + " of the "
              + promised
              + " rows that its header promises. Copy or save it again.");
    }
    if (dataBytes > promised * rowBytes) {
      throw source.refusal(
          "more bytes follow the " + promised + " rows that the header promises. " + advice);
    }
    return promised;
  }

  private RowFeed stashed(ByteSource source, ReadContext context) {
    Stash stash = context.stash(1);
    try (ByteStream in = source.stream()) {
      long most = (long) ((double) description.rowCount() * (double) rowBytes * 1.001 + 1);
      long rowCount =
          rowCount(source, in.skip(start) + stash.append(in, most, context::checkCancellation));
      return BatchFeed.of(description.columnCount(), context, locator.batch(0, 0, rowCount), stash);
    } catch (RuntimeException e) {
      stash.close();
      throw e;
    }
  }

  private RowFeed streamed(ByteSource source, ReadContext context) {
    ByteStream in = source.stream();
    Stash chunk = context.stash(1);
    byte[] buffer = new byte[CHUNK_BYTES];
    return new BatchFeed(
        description.columnCount(),
        context,
        new BatchFeed.BatchSupplier() {
          private long size;
          private long row;

          @Override
          public BatchFeed.@Nullable LoadedBatch next() {
            size = size == 0 ? in.skip(start) : size;
            chunk.clear();
            // Whatever has arrived, and then the rest of its last row.
            int arrived = in.read(buffer, 0, buffer.length);
            chunk.append(MemorySegment.ofArray(buffer).asSlice(0, Math.max(0, arrived)));
            chunk.append(in, Math.floorMod(-chunk.size(), rowBytes), context::checkCancellation);
            size += chunk.size();
            long count = chunk.size() / rowBytes;
            row += count;
            if (arrived < 0
                || chunk.size() % rowBytes != 0
                || (description.rowCount() != Description.UNKNOWN
                    && row > description.rowCount())) {
              rowCount(source, size);
            }
            return count == 0
                ? null
                : new BatchFeed.LoadedBatch(locator.batch(0, row - count, count), chunk.access());
          }

          @Override
          public void close() {
            try (in) {
              chunk.close();
            }
          }
        });
  }
}
