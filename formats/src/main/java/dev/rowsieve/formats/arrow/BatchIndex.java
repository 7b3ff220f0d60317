package dev.rowsieve.formats.arrow;

import dev.rowsieve.formats.io.ByteAccess;
import dev.rowsieve.formats.io.InputFile;
import dev.rowsieve.formats.matrix.Batch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.arrow.flatbuf.Block;
import org.apache.arrow.flatbuf.Footer;

/// The record batches that hold rows. It keeps a few words for each, and reads the places of a
/// batch's columns again when a reader enters it.
final class BatchIndex implements Batch.Index {
  private static final int BLOCK_BYTES = 24;

  private final InputFile file;
  private final SchemaLayout schema;
  private final List<Column> chosen;
  private final List<Block> blocks = new ArrayList<>();

  /// The first row of each block, then the row count.
  private final long[] starts;

  BatchIndex(
      InputFile file, ByteAccess access, Footer footer, SchemaLayout schema, List<Column> chosen) {
    this.file = file;
    this.schema = schema;
    this.chosen = chosen;
    int count = footer.recordBatchesLength();
    if (count < 0 || count > footer.getByteBuffer().capacity() / BLOCK_BYTES) {
      throw Framing.damaged(file, "the footer claims more batches than it lists");
    }
    long rowBytes = 0;
    for (Column column : chosen) {
      rowBytes += (long) column.width() * column.numberType().bytes();
    }
    starts = new long[count + 1];
    for (int i = 0; i < count; i++) {
      Block block = footer.recordBatches(i);
      long rows = new BatchMessage(file, access, schema, block).rowCount(rowBytes);
      if (rows > 0) {
        blocks.add(block);
        starts[blocks.size()] = starts[blocks.size() - 1] + rows;
      }
    }
  }

  long rowCount() {
    return starts[blocks.size()];
  }

  @Override
  public Batch find(long row, ByteAccess access) {
    int found = Arrays.binarySearch(starts, 0, blocks.size(), row);
    int index = found >= 0 ? found : -found - 2;
    try {
      return new BatchMessage(file, access, schema, blocks.get(index))
          .locate(chosen, starts[index], starts[index + 1] - starts[index]);
    } catch (IndexOutOfBoundsException e) {
      throw Framing.unreadable(file, e);
    }
  }
}
