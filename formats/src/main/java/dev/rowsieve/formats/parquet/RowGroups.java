package dev.rowsieve.formats.parquet;

import dev.hardwood.HardwoodContext;
import dev.hardwood.metadata.RowGroup;
import dev.hardwood.reader.ColumnReader;
import dev.hardwood.reader.ParquetFileReader;
import dev.hardwood.reader.RowGroupPredicate;
import dev.rowsieve.engine.disk.Faults;
import dev.rowsieve.formats.io.InputFile;
import dev.rowsieve.formats.io.Stash;
import dev.rowsieve.formats.matrix.Batch;
import dev.rowsieve.formats.matrix.BatchFeed;
import dev.rowsieve.formats.matrix.Reading;
import dev.rowsieve.formats.matrix.ValueRun;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.ByteOrder;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// The row groups of a table, decoded into a stash one column after another. Reading all columns
/// side by side would hold a few pages of each, which no budget allows for a wide table.
final class RowGroups implements BatchFeed.Source {
  /// Row groups are taken together up to this size, since each go costs a reader for each column.
  private static final long BATCH_BYTES = 64 << 20;

  /// What one column's reader holds: two fetches and a few pages.
  private static final long READER_BYTES = 16 << 20;

  private final InputFile file;
  private final List<Leaf> columns;
  private final Reading reading;
  private final int threads;
  private final HardwoodContext context;
  private final Stash stash;
  private final MemorySegment buffer;
  private int nextGroup;
  private int groupCount = Integer.MAX_VALUE;
  private long nextRow;

  RowGroups(InputFile file, List<Leaf> columns, Reading reading) {
    this.file = file;
    this.columns = columns;
    this.reading = reading;
    threads = reading.threads(2 * READER_BYTES);
    context = HardwoodContext.create(threads);
    stash = reading.stash(1);
    buffer =
        MemorySegment.ofArray(new byte[ParquetInput.BATCH_VALUES * reading.delivered().bytes()]);
  }

  @Override
  public BatchFeed.@Nullable Loaded next() {
    if (nextGroup >= groupCount) {
      return null;
    }
    return ParquetFile.guarded(
        file,
        () -> {
          // Opened anew each time, because Hardwood keeps something of every reader until then.
          try (ParquetFile parquet = new ParquetFile(file, context)) {
            return decode(parquet.reader);
          }
        });
  }

  private BatchFeed.Loaded decode(ParquetFileReader parquet) throws IOException {
    List<RowGroup> groups = parquet.getFileMetaData().rowGroups();
    groupCount = groups.size();
    long rowBytes = (long) columns.size() * reading.delivered().bytes();
    long rowCount = 0;
    int firstGroup = nextGroup;
    while (nextGroup < groupCount
        && (rowCount == 0
            || rowCount + groups.get(nextGroup).numRows() <= BATCH_BYTES / rowBytes)) {
      rowCount += groups.get(nextGroup++).numRows();
    }
    stash.clear();
    if (rowCount > 0) {
      Faults.requireSpace(
          reading.resources().spillDirectory(),
          (long) ((double) rowCount * (double) rowBytes) - BATCH_BYTES,
          "the values of one Parquet row group");
      decode(parquet, GroupRanges.of(groups.subList(firstGroup, nextGroup)), rowCount);
    }
    nextRow += rowCount;
    ValueRun first = new ValueRun(0, reading.delivered(), ByteOrder.nativeOrder());
    return new BatchFeed.Loaded(
        Batch.ByColumn.adjacent(nextRow - rowCount, rowCount, first), stash.access());
  }

  /// The readers of the next columns decode ahead on the other threads.
  private void decode(ParquetFileReader parquet, RowGroupPredicate groups, long rowCount)
      throws IOException {
    Deque<ColumnReader> readers = new ArrayDeque<>();
    int batchRows = (int) Math.min(rowCount, ParquetInput.BATCH_VALUES);
    try {
      for (int column = 0; column < columns.size(); column++) {
        while (readers.size() <= threads && column + readers.size() < columns.size()) {
          int index = columns.get(column + readers.size()).schema().columnIndex();
          readers.add(parquet.buildColumnReader(index).filter(groups).batchSize(batchRows).build());
        }
        try (ColumnReader reader = readers.remove()) {
          long rows = 0;
          while (rows <= rowCount && reader.nextBatch()) {
            reading.checkCancellation();
            columns
                .get(column)
                .numbers()
                .copy(reader, 0, reader.getRecordCount(), reading.delivered(), buffer);
            stash.append(
                buffer.asSlice(0, (long) reader.getRecordCount() * reading.delivered().bytes()));
            rows += reader.getRecordCount();
          }
          ParquetFile.requireRows(rows == rowCount);
        }
      }
    } finally {
      readers.forEach(ColumnReader::close);
    }
  }

  @Override
  public void close() {
    try (stash) {
      context.close();
    }
  }
}
