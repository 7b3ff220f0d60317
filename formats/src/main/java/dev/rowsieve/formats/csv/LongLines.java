package dev.rowsieve.formats.csv;

import dev.rowsieve.formats.bytes.ByteSource;
import dev.rowsieve.formats.bytes.ByteStream;
import dev.rowsieve.formats.text.TextChunk;

/// The size of a text's first lines, found without holding them, for a refusal to go by.
///
/// @param bytes up to the end of the last of them
/// @param cells no fewer than the most that one of them has, whatever the delimiter
record LongLines(int bytes, int cells) {
  private static final int BUFFER_BYTES = 64 << 10;

  /// It uses up a pipe.
  static LongLines measure(ByteSource source, long lineCount, byte[] delimiters) {
    byte[] buffer = new byte[BUFFER_BYTES];
    int[] counts = new int[1 << Byte.SIZE];
    int bytes = 0;
    int cells = 1;
    long lines = 0;
    byte before = '\n';
    try (ByteStream in = source.stream()) {
      for (int count; (count = in.fill(buffer, 0, buffer.length)) > 0; ) {
        for (int at = 0; at < count; before = buffer[at++]) {
          if (lines == lineCount || bytes++ == ByteSource.LONGEST_HEAD) {
            return new LongLines(bytes, cells);
          }
          byte next = buffer[at];
          for (byte delimiter : delimiters) {
            if (TextChunk.isLineEnd(next)) {
              counts[delimiter] = 0;
            } else if (next == delimiter && (next != CellScanner.BLANKS || before != next)) {
              cells = Math.max(cells, ++counts[delimiter] + 1);
            }
          }
          lines += next == '\r' || (next == '\n' && before != '\r') ? 1 : 0;
        }
      }
    }
    return new LongLines(bytes, cells);
  }
}
