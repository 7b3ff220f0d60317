package dev.rowsieve.formats.matrix;

import dev.rowsieve.engine.Precision;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteOrder;

/// Transposes blocks of values, bit for bit. For one thread.
///
/// Strides in native memory are often powers of two, which thrash the cache. So a tile is copied in
/// bulk to a small array, rearranged there in 64-bit words, and copied out in bulk.
public final class Transposer {
  private static final ValueLayout.OfLong WORD =
      ValueLayout.JAVA_LONG_UNALIGNED.withOrder(ByteOrder.LITTLE_ENDIAN);
  private static final long LOW_HALF = 0xffff_ffffL;
  private static final int TILE_LINES = 128;
  private static final int TILE_WORDS = 32;

  /// Five cache lines, so that the tile's lines spread over all cache sets.
  private static final int TILE_STRIDE = 40;

  private final int valueBytes;
  private final int valuesPerWord;
  private final long[] tile = new long[TILE_LINES * TILE_STRIDE];
  private final long[] first = new long[TILE_LINES];
  private final long[] second = new long[TILE_LINES];

  /// Lines of values that start `stride` bytes apart.
  public record Lines(MemorySegment memory, long stride) {}

  public Transposer(Precision precision) {
    valueBytes = precision.bytes();
    valuesPerWord = Long.BYTES / valueBytes;
  }

  /// Sets value j of line i of `target` to value i of line j of `source`, which has `lineCount`
  /// lines of `length` values.
  public void copy(Lines source, Lines target, int lineCount, int length) {
    int wholeLines = lineCount - lineCount % valuesPerWord;
    int wholeLength = length - length % valuesPerWord;
    for (int value = 0; value < wholeLength; value += TILE_WORDS * valuesPerWord) {
      int words = Math.min(TILE_WORDS, (wholeLength - value) / valuesPerWord);
      for (int line = 0; line < wholeLines; line += TILE_LINES) {
        int lines = Math.min(TILE_LINES, wholeLines - line);
        loadTile(source, offset(source, line, value), lines, words);
        storeTile(target, offset(target, value, line), lines, words);
      }
    }
    // An odd float32 line, and an odd value at the end of each line, fill no word.
    for (int value = 0; wholeLines < lineCount && value < wholeLength; value++) {
      copyFloat(source, target, wholeLines, value);
    }
    for (int line = 0; wholeLength < length && line < lineCount; line++) {
      copyFloat(source, target, line, wholeLength);
    }
  }

  private long offset(Lines lines, int line, int value) {
    return line * lines.stride() + (long) value * valueBytes;
  }

  private void loadTile(Lines source, long offset, int lines, int words) {
    for (int line = 0; line < lines; line++) {
      long start = offset + line * source.stride();
      MemorySegment.copy(source.memory(), WORD, start, tile, line * TILE_STRIDE, words);
    }
  }

  private void storeTile(Lines target, long offset, int lines, int words) {
    int count = lines / valuesPerWord;
    for (int word = 0; word < words; word++) {
      long start = offset + word * target.stride() * valuesPerWord;
      if (valuesPerWord == 1) {
        gatherDoubles(word, count);
      } else {
        gatherFloats(word, count);
        MemorySegment.copy(second, 0, target.memory(), WORD, start + target.stride(), count);
      }
      MemorySegment.copy(first, 0, target.memory(), WORD, start, count);
    }
  }

  private void gatherDoubles(int word, int count) {
    for (int i = 0; i < count; i++) {
      first[i] = tile[i * TILE_STRIDE + word];
    }
  }

  /// Two words from adjacent lines are a 2 × 2 block of floats. Its transposition has a loop of its
  /// own, which the compiler can vectorize.
  private void gatherFloats(int word, int count) {
    for (int i = 0; i < count; i++) {
      first[i] = tile[2 * TILE_STRIDE * i + word];
      second[i] = tile[2 * TILE_STRIDE * i + TILE_STRIDE + word];
    }
    for (int i = 0; i < count; i++) {
      long upper = first[i];
      long lower = second[i];
      first[i] = (upper & LOW_HALF) | (lower << Integer.SIZE);
      second[i] = (upper >>> Integer.SIZE) | (lower & ~LOW_HALF);
    }
  }

  private void copyFloat(Lines source, Lines target, int line, int value) {
    int bits = source.memory().get(ValueLayout.JAVA_INT_UNALIGNED, offset(source, line, value));
    target.memory().set(ValueLayout.JAVA_INT_UNALIGNED, offset(target, value, line), bits);
  }
}
