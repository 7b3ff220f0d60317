package dev.rowsieve.formats.text;

import dev.rowsieve.engine.Resources;
import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.engine.exec.MemoryNeed;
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

  /// Cuts after a line feed, for a text in which a carriage return ends no line.
  public static final Cutter LINE_FEEDS =
      (bytes, end) -> {
        int at = end;
        while (at > 0 && bytes[at - 1] != '\n') {
          at--;
        }
        return at;
      };

  private final ByteSource source;
  private final ByteStream in;
  private final Cutter cutter;
  private final LineMemory lines;
  private final Resources resources;
  private long skipped;
  private long position;
  private byte[] carried = new byte[0];

  /// Starts after the first `skipped` bytes.
  public TextChunker(
      ByteSource source, long skipped, Cutter cutter, LineMemory lines, Resources resources) {
    this.lines = lines;
    this.resources = resources;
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
    chunk.hasLongLine = length >= lines.usualBytes();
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
      chunk.hasLongLine = length >= lines.usualBytes();
      int most = chunk.hasLongLine ? lines.longest(resources) : lines.usualBytes();
      if (length >= most) {
        throw refusal(chunk.bytes, length);
      }
      wanted = Math.max(wanted, Math.min(2 * length, most));
      reserve(chunk, wanted);
    }
  }

  /// Reads on to the end of the line that fills `bytes`, to name a budget that is enough. Where a
  /// record of several lines ends cannot be told so, and it may be the rest of the text.
  private RowsieveException refusal(byte[] bytes, int length) {
    boolean isOneLine = TextChunk.lastLineEnd(bytes, 0, length - 1) == 0;
    int total = length;
    boolean ended = false;
    while (!ended && total < ByteSource.LONGEST_HEAD) {
      int count = in.read(bytes, 0, CHUNK_BYTES);
      int at = 0;
      while (at < count && !(isOneLine && TextChunk.isLineEnd(bytes[at]))) {
        at++;
      }
      total += at;
      ended = at != count;
    }
    if (length >= ByteSource.LONGEST_HEAD || (isOneLine && total >= ByteSource.LONGEST_HEAD)) {
      return tooLong(source);
    }
    int longest = Math.min(total + TextChunk.LINE_END_BYTES, ByteSource.LONGEST_HEAD);
    String otherWay = isOneLine ? "" : ", or look for a quote that is never closed";
    return new MemoryNeed(LineMemory.describe(longest), otherWay, lines.enoughFor(longest), 0)
        .refusal(source.name(), resources);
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
