package dev.rowsieve.formats.parquet.write;

import java.util.Arrays;

/// Writes the runs that [dev.rowsieve.formats.parquet.encoding.RunDecoder] reads.
final class RunEncoder {
  private static final int GROUP = 8;

  /// The most groups whose count fits a header of one byte, which some readers rely on.
  private static final int MOST_LITERALS = 63 * GROUP;

  private final ByteSink out = new ByteSink();
  private final int[] literals = new int[MOST_LITERALS];
  private int bitWidth;

  /// What is yet to be written: the literals, and then `repeats` times `value`.
  private int literalCount;

  private int value;
  private int repeats;

  /// Starts afresh, for values up to `most`.
  void start(int most) {
    bitWidth = Integer.SIZE - Integer.numberOfLeadingZeros(most);
    out.size = 0;
  }

  int bitWidth() {
    return bitWidth;
  }

  /// The bytes so far, less a few that are pending.
  int size() {
    return out.size;
  }

  void add(int next, int count) {
    if (next != value) {
      endRun();
      value = next;
    }
    repeats += count;
  }

  ByteSink finish() {
    endRun();
    packLiterals();
    return out;
  }

  /// Only the last group may be padded, so a run first fills the group before it.
  private void endRun() {
    for (; repeats > 0 && (repeats < GROUP || literalCount % GROUP != 0); repeats--) {
      literals[literalCount++] = value;
      if (literalCount == MOST_LITERALS) {
        packLiterals();
      }
    }
    if (repeats > 0) {
      packLiterals();
      out.writeVarint(repeats << 1);
      out.writeInt(value, Math.ceilDiv(bitWidth, Byte.SIZE));
      repeats = 0;
    }
  }

  private void packLiterals() {
    int groups = Math.ceilDiv(literalCount, GROUP);
    if (groups == 0) {
      return;
    }
    Arrays.fill(literals, literalCount, groups * GROUP, 0);
    out.write(groups << 1 | 1);
    byte[] bytes = out.room(groups * bitWidth);
    int at = out.size;
    long word = 0;
    for (int i = 0, bits = 0; i < groups * GROUP; i++) {
      word |= Integer.toUnsignedLong(literals[i]) << bits;
      bits += bitWidth;
      ByteSink.LONG.set(bytes, at, word);
      at += bits >>> 3;
      word >>>= bits & ~7;
      bits &= 7;
    }
    out.size = at;
    literalCount = 0;
  }
}
