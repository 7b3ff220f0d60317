package dev.rowsieve.engine.detect.pilot;

import dev.rowsieve.engine.detect.meter.KnownRows;
import dev.rowsieve.engine.detect.meter.RowEntries;
import dev.rowsieve.engine.exec.Workers;
import dev.rowsieve.engine.rows.SparseRows;
import dev.rowsieve.engine.sample.RowSet;
import dev.rowsieve.engine.sample.Sample;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/// The usable rows of a sample that are no stand-ins, and what their hashes tell.
///
/// @param hashes one for each row of the sample
/// @param repeats whether over a tenth of the rows are repeats of others
/// @param density the share of the values that are not 0
@SuppressWarnings("ArrayRecordComponent")
record SampleRows(RowSet rows, long[] hashes, long[] standIns, boolean repeats, double density) {
  private static final int MOST_STAND_INS = 4;

  /// A stand-in is this many times as common as any other row, and has this many copies in the
  /// input.
  private static final int LEAST_EXCESS = 3;

  private static final int LEAST_COPIES = 10;

  /// Stand-ins are sought only where this share of the other rows is distinct.
  private static final double DISTINCT = 0.8;

  static SampleRows of(Workers workers, Sample sample, RowSet usable, long inputRows)
      throws IOException {
    long[] hashes = new long[sample.size()];
    double entryCount =
        sample
            .sum(
                workers,
                usable,
                1,
                1,
                () -> {
                  RowEntries entries = new RowEntries(sample.precision(), sample.columnCount());
                  return (row, sums) -> {
                    SparseRows.Block block =
                        entries.of(sample.values(), row * sample.shape().rowBytes());
                    hashes[row] = KnownRows.hash(block, 0);
                    sums[0][0] += block.starts()[1];
                  };
                })[0][0];
    Map<Long, Integer> counts = new HashMap<>();
    for (int row : usable.rows()) {
      counts.put(hashes[row], counts.getOrDefault(hashes[row], 0) + 1);
    }
    long[] standIns = standIns(counts, usable.size(), (double) inputRows / sample.size());
    RowSet rows = usable.filter(row -> Arrays.binarySearch(standIns, hashes[row]) < 0);
    return new SampleRows(
        rows,
        hashes,
        standIns,
        counts.size() - standIns.length < 0.9 * rows.size(),
        entryCount / usable.size() / sample.columnCount());
  }

  /// The hashes of the few rows that repeat far more often than any other, in ascending order.
  private static long[] standIns(Map<Long, Integer> counts, int total, double inputRowsForEach) {
    List<Map.Entry<Long, Integer>> repeated = new ArrayList<>();
    for (Map.Entry<Long, Integer> entry : counts.entrySet()) {
      if (entry.getValue() > 1) {
        repeated.add(entry);
      }
    }
    repeated.sort((a, b) -> b.getValue() - a.getValue());
    int found = 0;
    int rest = total;
    for (int j = 1; j <= Math.min(MOST_STAND_INS, repeated.size()); j++) {
      int count = repeated.get(j - 1).getValue();
      int next = j < repeated.size() ? repeated.get(j).getValue() : 1;
      rest -= count;
      // Where other rows repeat too, a sample can favour one of them by chance.
      boolean isByChance =
          inputRowsForEach > 1 && next > 1 && count - next < 3 * Math.sqrt(count + next);
      if (!isByChance
          && count >= LEAST_EXCESS * next
          && count * inputRowsForEach >= LEAST_COPIES
          && 2 * rest > total
          && counts.size() - j >= DISTINCT * rest) {
        found = j;
      }
    }
    long[] hashes = new long[found];
    Arrays.setAll(hashes, j -> repeated.get(j).getKey());
    Arrays.sort(hashes);
    return hashes;
  }

  /// The hashes of some rows, in ascending order.
  long[] hashesOf(RowSet some) {
    long[] found = new long[some.size()];
    Arrays.setAll(found, i -> hashes[some.rows()[i]]);
    Arrays.sort(found);
    return found;
  }
}
