package dev.rowsieve.formats.parquet;

import dev.rowsieve.engine.disk.Faults;
import dev.rowsieve.formats.matrix.Batch;
import dev.rowsieve.formats.matrix.BatchFeed;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.matrix.ReadContext;
import dev.rowsieve.formats.matrix.ValueRun;
import dev.rowsieve.formats.parquet.footer.Leaf;
import dev.rowsieve.formats.parquet.page.ColumnReader;
import dev.rowsieve.formats.parquet.page.PageLimits;
import dev.rowsieve.formats.stash.Stash;
import java.lang.foreign.MemorySegment;
import java.nio.ByteOrder;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// The row groups of a table, decoded into a stash one column after another. Reading all columns
/// side by side would hold a page and a dictionary of each, which no budget allows for a wide
/// table.
final class RowGroupBatches implements BatchFeed.BatchSupplier {
  private static final int BUFFER_VALUES = 1 << 15;

  /// A smaller row group is not worth asking the disk for its free space.
  private static final long UNCHECKED_BYTES = 64 << 20;

  private final ParquetFile file;
  private final ReadContext context;
  private final List<LeafNumbers> columns;
  private final ColumnReader reader;
  private final Stash stash;
  private final MemorySegment buffer;
  private int buffered;
  private long nextRow;

  /// Takes the file over.
  RowGroupBatches(ParquetFile file, List<Leaf> leaves, PageLimits limits, ReadContext context) {
    this.file = file;
    this.context = context;
    columns = leaves.stream().map(leaf -> new LeafNumbers(leaf, context.precision())).toList();
    reader = file.reader(leaves, limits);
    stash = context.stash(1);
    buffer = MemorySegment.ofArray(new byte[BUFFER_VALUES * context.precision().bytes()]);
  }

  @Override
  public BatchFeed.@Nullable LoadedBatch next() {
    return file.guarded(() -> reader.hasNext() ? decode(reader.chunk().rowCount()) : null);
  }

  private BatchFeed.LoadedBatch decode(long rowCount) {
    double bytes = (double) rowCount * columns.size() * context.precision().bytes();
    if (bytes > UNCHECKED_BYTES) {
      Faults.requireSpace(
          context.resources().spillDirectory(),
          (long) bytes - UNCHECKED_BYTES - stash.size(),
          "the values of one Parquet row group");
    }
    stash.clear();
    for (LeafNumbers numbers : columns) {
      for (long row = 0; row < rowCount; ) {
        row += decodeRun(numbers);
      }
    }
    flush();
    nextRow += rowCount;
    ValueRun first = new ValueRun(0, NumberType.of(context.precision()), ByteOrder.nativeOrder());
    return new BatchFeed.LoadedBatch(
        Batch.ByColumn.adjacent(nextRow - rowCount, rowCount, first), stash.access());
  }

  private int decodeRun(LeafNumbers numbers) {
    int count = Math.min(reader.run(), BUFFER_VALUES - buffered);
    reader.pass(count);
    if (reader.hasValues()) {
      numbers.read(reader, count, buffer, buffered);
    } else {
      numbers.setMissing(buffer, buffered, count);
    }
    buffered += count;
    if (buffered == BUFFER_VALUES) {
      flush();
    }
    return count;
  }

  private void flush() {
    context.checkCancellation();
    stash.append(buffer.asSlice(0, (long) buffered * context.precision().bytes()));
    buffered = 0;
  }

  @Override
  public void close() {
    try (file;
        stash) {
      reader.close();
    }
  }
}
