package dev.rowsieve.formats.copy;

import dev.rowsieve.formats.matrix.ReadContext;

/// The numbers that the chosen rows have in a copy, for formats whose entries name their row.
public final class RowNumbers {
  private static final long MOST_BYTES = 64 << 20;

  private final RowChoice rows;

  /// The chosen rows before each block of 2^`shift` rows. Blocks are as short as memory allows.
  private final long[] takenBefore;

  private final int shift;

  public RowNumbers(RowChoice rows, ReadContext context) {
    this.rows = rows;
    long mostBlocks = Math.clamp(context.memory() / 4, 1 << 20, MOST_BYTES) / Long.BYTES;
    shift = Long.SIZE - Long.numberOfLeadingZeros(rows.rowCount() / mostBlocks);
    takenBefore = new long[(int) (rows.rowCount() >> shift) + 1];
    for (int block = 1; block < takenBefore.length; block++) {
      takenBefore[block] =
          takenBefore[block - 1] + rows.takenBetween((block - 1L) << shift, (long) block << shift);
    }
  }

  /// The number of chosen rows before `row`.
  public long of(long row) {
    return takenBefore[(int) (row >> shift)] + rows.takenBetween(row >> shift << shift, row);
  }
}
