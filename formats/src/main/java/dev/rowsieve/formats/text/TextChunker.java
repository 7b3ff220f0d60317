package dev.rowsieve.formats.text;

import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.formats.bytes.ByteSource;
import dev.rowsieve.formats.bytes.ByteStream;
import java.util.Arrays;

/// Cuts a text into [TextChunk]s that can be parsed apart.
public final class TextChunker implements AutoCloseable {
  public static final int CHUNK_BYTES = 512 << 10;

  /// Says where a text may be cut.
  @FunctionalInterface
  public interface Cutter {
    /// As [TextChunk#lastLineEnd] from 0, but only for a line end that ends a record.
    int lastEnd(byte[] bytes, int end);
  }

  /// Cuts after any line.
  public static final Cutter LINES = (bytes, end) -> TextChunk.lastLineEnd(bytes, 0, end);

  private final ByteSource source;
  private final ByteStream in;
  private final Cutter cutter;
  private long skipped;
  private long position;
  private byte[] carried = new byte[0];

  /// Starts after the first `skipped` bytes.
  public TextChunker(ByteSource source, long skipped, Cutter cutter) {
    this.source = source;
    this.skipped = skipped;
    position = skipped;
    this.cutter = cutter;
    in = source.stream();
  }

  /// Fills `chunk` anew. False at the end.
  public boolean next(TextChunk chunk) {
    skipped -= in.skip(skipped);
    chunk.start = position;
    chunk.hasAddedEnd = false;
    int length = carried.length;
    int wanted = length + CHUNK_BYTES;
    reserve(chunk, wanted);
    System.arraycopy(carried, 0, chunk.bytes, 0, length);
    while (true) {
      int count =
          source.isLive()
              ? in.read(chunk.bytes, length, wanted - length)
              : in.fill(chunk.bytes, length, wanted - length);
      length += Math.max(0, count);
      if (source.isLive() ? count < 0 : length < wanted) {
        carried = new byte[0];
        chunk.endWith(length);
        return chunk.length > 0;
      }
      chunk.length = cutter.lastEnd(chunk.bytes, TextChunk.settledEnd(chunk.bytes, length));
      if (chunk.length > 0) {
        carried = Arrays.copyOfRange(chunk.bytes, chunk.length, length);
        position += chunk.length;
        return true;
      }
      if (length >= ByteSource.LONGEST_HEAD) {
        throw tooLong(source);
      }
      wanted = Math.min(Math.max(wanted, 2 * length), ByteSource.LONGEST_HEAD);
      reserve(chunk, wanted);
    }
  }

  private static void reserve(TextChunk chunk, int length) {
    if (chunk.bytes.length < length + TextChunk.SLACK) {
      chunk.bytes = Arrays.copyOf(chunk.bytes, length + length / 8 + TextChunk.SLACK);
    }
  }

  public static RowsieveException tooLong(ByteSource source) {
    return source.refusal(
        "a line is longer than 64 MiB, or a quote is never closed. Check the step that wrote it.");
  }

  @Override
  public void close() {
    in.close();
  }
}
