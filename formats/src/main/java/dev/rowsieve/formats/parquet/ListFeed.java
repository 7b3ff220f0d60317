package dev.rowsieve.formats.parquet;

import dev.hardwood.HardwoodContext;
import dev.hardwood.reader.ColumnReader;
import dev.hardwood.reader.RowGroupPredicate;
import dev.rowsieve.formats.io.InputFile;
import dev.rowsieve.formats.matrix.Description;
import dev.rowsieve.formats.matrix.Feed;
import dev.rowsieve.formats.matrix.Reading;
import dev.rowsieve.formats.table.ListLengths;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// The rows of a list column. A null or an empty list is a row of missing values.
final class ListFeed implements Feed {
  private final InputFile file;
  private final Leaf list;
  private final Description matrix;
  private final Reading reading;
  private final HardwoodContext context;
  private final Queue<RowGroupPredicate> runs = new ArrayDeque<>();
  private @Nullable ParquetFile parquet;
  private @Nullable ColumnReader reader;
  private int rowInBatch;
  private int batchRows;
  private long rowsRead;

  ListFeed(InputFile file, Leaf list, Description matrix, Reading reading) {
    this.file = file;
    this.list = list;
    this.matrix = matrix;
    this.reading = reading;
    context = HardwoodContext.create(reading.resources().threads());
  }

  @Override
  public int columnCount() {
    return matrix.columnCount();
  }

  @Override
  public int read(int maxRows, MemorySegment target) {
    return rowsRead == matrix.rowCount()
        ? 0
        : ParquetFile.guarded(file, () -> copy(batch(), maxRows, target));
  }

  private ColumnReader batch() throws IOException {
    if (parquet == null) {
      parquet = new ParquetFile(file, context);
      runs.addAll(GroupRanges.runs(parquet.reader));
    }
    while (reader == null || rowInBatch == batchRows) {
      if (reader != null && reader.nextBatch()) {
        batchRows = reader.getRecordCount();
        rowInBatch = 0;
        ParquetFile.requireRows(rowsRead + batchRows <= matrix.rowCount());
        continue;
      }
      ParquetFile.requireRows(!runs.isEmpty());
      try (ColumnReader _ = reader) {
        reader =
            parquet
                .reader
                .buildColumnReader(list.schema().columnIndex())
                .filter(runs.remove())
                .batchSize(Math.max(1, ParquetInput.BATCH_VALUES / columnCount()))
                .build();
      }
    }
    return reader;
  }

  private int copy(ColumnReader batch, int maxRows, MemorySegment target) {
    int width = columnCount();
    int count = Math.min(maxRows, batchRows - rowInBatch);
    int[] offsets = batch.getLayerOffsets(0);
    for (int i = 0; i < count; i++, rowInBatch++, rowsRead++) {
      int length = offsets[rowInBatch + 1] - offsets[rowInBatch];
      MemorySegment row = target.asSlice((long) i * width * reading.delivered().bytes());
      if (length == width) {
        list.numbers().copy(batch, offsets[rowInBatch], width, reading.delivered(), row);
      } else if (length == 0) {
        IntStream.range(0, width).forEach(column -> reading.precision().setMissing(row, column));
      } else {
        throw ListLengths.ragged(file, list.field().name(), rowsRead, length, width);
      }
    }
    return count;
  }

  @Override
  public void close() {
    try (context;
        ParquetFile _ = parquet;
        ColumnReader _ = reader) {
      reader = null;
      parquet = null;
    } catch (IOException e) {
      throw file.readFault(e);
    }
  }
}
