package dev.rowsieve.formats.matrix;

import dev.rowsieve.formats.io.ByteStream;
import dev.rowsieve.formats.io.InputFile;
import dev.rowsieve.formats.io.Origin;
import dev.rowsieve.formats.io.Stash;
import java.lang.foreign.MemorySegment;
import java.nio.ByteOrder;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/// A matrix whose values all lie side by side, from `start` to the end of their origin.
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
    Placement placement,
    String advice) {
  private static final int CHUNK_BYTES = 128 << 10;

  /// Says where rows lie, given the position of their first byte.
  @FunctionalInterface
  public interface Placement {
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

  public FlatArray named(String format, Names names) {
    return new FlatArray(
        description.named(format, names), start, rowBytes, byColumn, placement, advice);
  }

  public Part in(Origin origin) {
    if (origin instanceof InputFile file) {
      return within(file, 0, file.size());
    }
    if (rowBytes > 0 && description.rowCount() > origin.mostBytes() / rowBytes) {
      throw origin.refusal(
          "the array is truncated: its header promises more rows than the file can hold. Copy or save it again.");
    }
    return rowBytes == 0
        ? Sequential.empty(description.format())
        : new Sequential(
            description,
            reading -> byColumn ? stashed(origin, reading) : streamed(origin, reading));
  }

  /// For an origin that is `length` bytes of `file`, from `offset` on.
  public FileMatrix within(InputFile file, long offset, long length) {
    long rowCount = rowCount(file, length);
    return FileMatrix.of(
        file, description.withRowCount(rowCount), placement.batch(offset + start, 0, rowCount));
  }

  /// The rows in an origin of this `size`. Throws if they are not what the header promises.
  public long rowCount(Origin origin, long size) {
    long promised = description.rowCount();
    long dataBytes = size - start;
    if (rowBytes == 0) {
      return 0;
    }
    if (promised == Description.UNKNOWN) {
      if (start > 0 && dataBytes <= 0) {
        throw origin.refusal(
            "--offset " + start + " skips all " + size + " bytes. Pass a smaller offset.");
      }
      if (dataBytes % rowBytes != 0) {
        throw origin.refusal(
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
      throw origin.refusal(
          "the array is truncated: it ends after "
              + Math.max(0, dataBytes) / rowBytes
              + " of the "
              + promised
              + " rows that its header promises. Copy or save it again.");
    }
    if (dataBytes > promised * rowBytes) {
      throw origin.refusal(
          "more bytes follow the " + promised + " rows that the header promises. " + advice);
    }
    return promised;
  }

  private Feed stashed(Origin origin, Reading reading) {
    Stash stash = reading.stash(1);
    try (ByteStream in = origin.stream()) {
      long most = (long) ((double) description.rowCount() * (double) rowBytes * 1.001 + 1);
      long rowCount =
          rowCount(origin, in.skip(start) + stash.append(in, most, reading::checkCancellation));
      return BatchFeed.of(
          description.columnCount(), reading, placement.batch(0, 0, rowCount), stash);
    } catch (RuntimeException e) {
      stash.close();
      throw e;
    }
  }

  private Feed streamed(Origin origin, Reading reading) {
    ByteStream in = origin.stream();
    Stash chunk = reading.stash(1);
    byte[] buffer = new byte[CHUNK_BYTES];
    return new BatchFeed(
        description.columnCount(),
        reading,
        new BatchFeed.Source() {
          private long size;
          private long row;

          @Override
          public BatchFeed.@Nullable Loaded next() {
            size = size == 0 ? in.skip(start) : size;
            chunk.clear();
            // Whatever has arrived, and then the rest of its last row.
            int arrived = in.read(buffer, 0, buffer.length);
            chunk.append(MemorySegment.ofArray(buffer).asSlice(0, Math.max(0, arrived)));
            chunk.append(in, Math.floorMod(-chunk.size(), rowBytes), reading::checkCancellation);
            size += chunk.size();
            long count = chunk.size() / rowBytes;
            row += count;
            if (arrived < 0
                || chunk.size() % rowBytes != 0
                || (description.rowCount() != Description.UNKNOWN
                    && row > description.rowCount())) {
              rowCount(origin, size);
            }
            return count == 0
                ? null
                : new BatchFeed.Loaded(placement.batch(0, row - count, count), chunk.access());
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
