package dev.rowsieve.formats.text;

import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.formats.io.ByteStream;
import dev.rowsieve.formats.io.Origin;
import java.util.Arrays;

/// Cuts a text into [Chunk]s that can be parsed apart.
public final class Chunks implements AutoCloseable {
  public static final int CHUNK_BYTES = 512 << 10;

  /// Says where a text may be cut.
  @FunctionalInterface
  public interface Cutter {
    /// As [Chunk#lastLineEnd] from 0, but only for a line end that ends a record.
    int lastEnd(byte[] bytes, int end);
  }

  /// After any line.
  public static final Cutter LINES = (bytes, end) -> Chunk.lastLineEnd(bytes, 0, end);

  private final Origin origin;
  private final ByteStream in;
  private final Cutter cutter;
  private long skipped;
  private byte[] carried = new byte[0];

  /// Starts after the first `skipped` bytes.
  public Chunks(Origin origin, long skipped, Cutter cutter) {
    this.origin = origin;
    this.skipped = skipped;
    this.cutter = cutter;
    in = origin.stream();
  }

  /// Fills `chunk` anew. False at the end.
  public boolean next(Chunk chunk) {
    skipped -= in.skip(skipped);
    int length = carried.length;
    int wanted = length + CHUNK_BYTES;
    reserve(chunk, wanted);
    System.arraycopy(carried, 0, chunk.bytes, 0, length);
    while (true) {
      int count =
          origin.isLive()
              ? in.read(chunk.bytes, length, wanted - length)
              : in.fill(chunk.bytes, length, wanted - length);
      length += Math.max(0, count);
      if (origin.isLive() ? count < 0 : length < wanted) {
        carried = new byte[0];
        chunk.endWith(length);
        return chunk.length > 0;
      }
      chunk.length = cutter.lastEnd(chunk.bytes, Chunk.settledEnd(chunk.bytes, length));
      if (chunk.length > 0) {
        carried = Arrays.copyOfRange(chunk.bytes, chunk.length, length);
        return true;
      }
      if (length >= Origin.LONGEST_HEAD) {
        throw tooLong(origin);
      }
      wanted = Math.min(Math.max(wanted, 2 * length), Origin.LONGEST_HEAD);
      reserve(chunk, wanted);
    }
  }

  private static void reserve(Chunk chunk, int length) {
    if (chunk.bytes.length < length + Chunk.SLACK) {
      chunk.bytes = Arrays.copyOf(chunk.bytes, length + length / 8 + Chunk.SLACK);
    }
  }

  public static RowsieveException tooLong(Origin origin) {
    return origin.refusal(
        "a line is longer than 64 MiB, or a quote is never closed. Check the step that wrote it.");
  }

  @Override
  public void close() {
    in.close();
  }
}
