package dev.rowsieve.formats.parquet.write;

import static java.util.Objects.requireNonNull;

import dev.rowsieve.formats.matrix.ReadContext;
import dev.rowsieve.formats.stash.Stash;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SortingColumn;

/// Writes a Parquet file from front to back, so the output may be a pipe. Each row group is given
/// leaf after leaf, in the order of the schema:
///
/// ```java
/// try (ParquetWriter writer = new ParquetWriter(out, schema, context)) {
///   writer.column(layout, column -> column.values(0, bytes, 0, Float.BYTES, rows)); // each leaf
///   writer.endRowGroup(List.of());
///   writer.finish();
/// }
/// ```
///
/// Pages are compressed on the context's threads and leave at once, so memory does not depend on
/// the size of a row group. Every page has a checksum, and every chunk has statistics.
public final class ParquetWriter implements AutoCloseable {
  /// Gives a column chunk its entries.
  @FunctionalInterface
  public interface Entries {
    void addTo(ColumnWriter column) throws IOException;
  }

  /// The arrays of a page and the state of its compressor.
  private static final long DRAFT_BYTES = 8L * ColumnWriter.PAGE_BYTES;

  private final FileSchema schema;
  private final FileOutput out;
  private final Stash waitingPages;
  private final Stash groups;
  private final FooterWriter footer;
  private final PageQueue pages;

  /// Those of the row group whose pages are reaching the file, which may be an earlier one.
  private final List<ColumnChunk> described = new ArrayList<>();

  private int nextColumn;
  private long groupRows;

  /// It takes up to half of the context's memory. `out` stays the caller's to flush and close.
  public ParquetWriter(OutputStream out, FileSchema schema, ReadContext context)
      throws IOException {
    this.schema = schema;
    this.out = new FileOutput(out);
    ByteSink magic = new ByteSink();
    FooterWriter.appendMagic(magic);
    this.out.write(magic);
    waitingPages = context.stash(8);
    groups = context.stash(8);
    footer = new FooterWriter(schema, groups);
    pages = new PageQueue(context.threads(3 * DRAFT_BYTES));
  }

  /// Writes the next leaf of the row group.
  public void column(ColumnLayout layout, Entries entries) throws IOException {
    FileSchema.Column column = schema.columns.get(nextColumn);
    ChunkOutput chunk = new ChunkOutput(column, layout.codec(), out, waitingPages);
    ColumnWriter writer = new ColumnWriter(column.leaf(), layout, pages, chunk);
    entries.addTo(writer);
    long rows = writer.end(described::add);
    if (rows == 0 || (nextColumn > 0 && rows != groupRows)) {
      throw new IllegalStateException(column.path() + " has " + rows + " rows");
    }
    groupRows = rows;
    nextColumn++;
  }

  /// Follows the last leaf. A row group has at least one row.
  ///
  /// @param sorting the columns by which its rows are sorted, if any
  public void endRowGroup(List<SortingColumn> sorting) {
    if (nextColumn != schema.columns.size()) {
      throw new IllegalStateException("a row group lacks columns");
    }
    nextColumn = 0;
    long rows = groupRows;
    pages.then(() -> describeGroup(rows, sorting));
  }

  private void describeGroup(long rows, List<SortingColumn> sorting) {
    long plainSize = 0;
    long storedSize = 0;
    for (ColumnChunk chunk : described) {
      ColumnMetaData metadata = requireNonNull(chunk.getMeta_data());
      plainSize += metadata.getTotal_uncompressed_size();
      storedSize += metadata.getTotal_compressed_size();
    }
    footer.add(
        new RowGroup(described, plainSize, rows)
            .setSorting_columns(sorting.isEmpty() ? null : sorting)
            .setFile_offset(out.position() - storedSize)
            .setTotal_compressed_size(storedSize));
    described.clear();
  }

  /// Writes the footer. A file may have no row group.
  public void finish() throws IOException {
    if (nextColumn != 0) {
      throw new IllegalStateException("a row group has not ended");
    }
    pages.drain();
    footer.writeTo(out);
  }

  @Override
  public void close() {
    try (waitingPages;
        groups) {
      pages.close();
    }
  }
}
