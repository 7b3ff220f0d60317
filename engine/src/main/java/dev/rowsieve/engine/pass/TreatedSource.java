package dev.rowsieve.engine.pass;

import dev.rowsieve.engine.Missing;
import dev.rowsieve.engine.Precision;
import dev.rowsieve.engine.RowSource;
import java.io.IOException;
import java.io.Reader;
import java.lang.foreign.MemorySegment;
import org.jspecify.annotations.Nullable;

/// Another source's rows, after [Gaps] has treated them.
public record TreatedSource(RowSource source, Gaps gaps) implements RowSource, SparseRows.Holder {
  public static RowSource of(RowSource source, Gaps gaps) {
    return gaps.rule() == Missing.FLAG ? source : new TreatedSource(source, gaps);
  }

  @Override
  public long rowCount() {
    return source.rowCount();
  }

  @Override
  public int columnCount() {
    return source.columnCount();
  }

  @Override
  public Precision precision() {
    return source.precision();
  }

  @Override
  public Reader newReader() throws IOException {
    Reader reader = source.newReader();
    return new Reader() {
      @Override
      public void read(long firstRow, int count, MemorySegment target) throws IOException {
        reader.read(firstRow, count, target);
        gaps.treat(target, precision(), columnCount(), firstRow, count);
      }

      @Override
      public void close() throws IOException {
        reader.close();
      }
    };
  }

  @Override
  public @Nullable SparseRows entries() {
    SparseRows stored = SparseRows.of(source);
    return stored == null
        ? null
        : new SparseRows(
            stored.entryCount(), stored.storedBytes(), () -> treating(stored.readers().get()));
  }

  private SparseRows.Reader treating(SparseRows.Reader reader) {
    return (firstRow, maxRows) -> {
      SparseRows.Block block = reader.read(firstRow, maxRows);
      for (int row = 0; row < block.rowCount(); row++) {
        for (int at = block.starts()[row]; at < block.starts()[row + 1]; at++) {
          if (Double.isNaN(block.values()[at])) {
            block.values()[at] = gaps.filling(firstRow + row, block.columns()[at]);
          }
        }
      }
      return block;
    };
  }
}
