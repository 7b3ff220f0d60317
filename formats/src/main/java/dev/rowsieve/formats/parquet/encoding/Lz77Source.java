package dev.rowsieve.formats.parquet.encoding;

/// A decompressor whose input is literals and copies of earlier output. It can stop at any byte, so
/// a page need not fit in memory.
abstract class Lz77Source implements ByteCursor.Source {
  /// LZ4 cannot reach back further, and Snappy's compressors work in blocks of this size.
  private static final int HISTORY = 64 << 10;

  final ByteCursor in;

  /// What is left to write of the current element.
  int literals;

  int matchLength;
  int matchOffset;

  /// Output that has left the window.
  private long dropped;

  private long written;

  Lz77Source(ByteCursor in) {
    this.in = in;
  }

  /// Reads on until an element is left to write, or `to` is reached. It may write whole elements
  /// itself, and returns where the output then ends.
  abstract int nextElement(byte[] out, int at, int to);

  @Override
  public final void fill(byte[] out, int from, int to) {
    dropped = written - from;
    int at = from;
    while (at < to) {
      if (literals > 0) {
        int count = Math.min(literals, to - at);
        in.read(out, at, count);
        literals -= count;
        at += count;
      } else if (matchLength > 0) {
        int count = Math.min(matchLength, to - at);
        repeat(out, at, matchOffset, count);
        matchLength -= count;
        at += count;
      } else {
        at = nextElement(out, at, to);
      }
    }
    written += to - from;
  }

  final void repeat(byte[] out, int at, int offset, int length) {
    MalformedParquet.require(offset > 0 && offset <= at + dropped, "a page cannot be decompressed");
    if (offset > at) {
      throw MalformedParquet.unsupported(
          "a very large Snappy page that refers back over 64 KiB",
          "Write the file with smaller pages, or with zstd.");
    }
    if (offset >= Long.BYTES && length <= 2 * Long.BYTES) {
      ByteCursor.LONG.set(out, at, (long) ByteCursor.LONG.get(out, at - offset));
      ByteCursor.LONG.set(
          out, at + Long.BYTES, (long) ByteCursor.LONG.get(out, at - offset + Long.BYTES));
    } else if (offset >= Integer.BYTES && length <= 2 * Long.BYTES) {
      for (int to = at; to < at + length; to += Integer.BYTES) {
        ByteCursor.INT.set(out, to, (int) ByteCursor.INT.get(out, to - offset));
      }
    } else {
      // A match may overlap its own output, so each copy doubles what there is to copy from.
      for (int done = 0, count; done < length; done += count) {
        count = (int) Math.min((long) offset + done, length - done);
        System.arraycopy(out, at - offset, out, at + done, count);
      }
    }
  }

  @Override
  public final int history() {
    return HISTORY;
  }

  @Override
  public final void finish() {
    MalformedParquet.require(literals == 0 && matchLength == 0, "a page is longer than it claims");
  }
}
