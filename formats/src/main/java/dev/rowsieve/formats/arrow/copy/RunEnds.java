package dev.rowsieve.formats.arrow.copy;

/// Finds the runs of a run-end encoded array. A search is quick near the one before it.
final class RunEnds {
  @FunctionalInterface
  interface RunConsumer {
    /// The next `length` chosen entries lie in this run.
    void take(long run, long length);
  }

  private final StoredBatch batch;
  private final BufferReader ends;
  private final int size;
  private final long count;
  private long last;

  /// There are `count` ends, of `size` bytes each.
  RunEnds(StoredBatch batch, BufferReader ends, int size, long count) {
    this.batch = batch;
    this.ends = ends;
    this.size = size;
    this.count = count;
  }

  /// The runs of the output. Parts of one run that come to follow each other are joined.
  void forEach(Selection chosen, RunConsumer consumer) {
    long[] open = {-1, 0};
    chosen.forEach(
        (from, to) -> {
          for (long entry = from, end; entry < to; entry = end) {
            long run = find(entry);
            end = Math.min(to, ends.integer(run, size));
            if (run != open[0] && open[1] > 0) {
              consumer.take(open[0], open[1]);
              open[1] = 0;
            }
            open[0] = run;
            open[1] += end - entry;
          }
        });
    if (open[1] > 0) {
      consumer.take(open[0], open[1]);
    }
  }

  /// The first run that ends after `entry`.
  private long find(long entry) {
    long low = last > 0 && ends.integer(last - 1, size) > entry ? 0 : last;
    long high = low;
    for (long step = 1; high < count && ends.integer(high, size) <= entry; step *= 2) {
      low = high + 1;
      high = Math.min(count, high + step);
    }
    while (low < high) {
      long middle = (low + high) >>> 1;
      if (ends.integer(middle, size) <= entry) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    batch.require(low < count, "the runs of a column end before its rows");
    last = low;
    return low;
  }
}
