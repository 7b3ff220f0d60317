package dev.rowsieve.formats.parquet.write;

import dev.rowsieve.engine.Resources;
import dev.rowsieve.engine.exec.MemoryNeed;
import dev.rowsieve.formats.arrow.writer.OutputColumn;
import dev.rowsieve.formats.matrix.Description;
import dev.rowsieve.formats.matrix.ReadContext;
import dev.rowsieve.formats.output.OutputFile;
import dev.rowsieve.formats.output.RowAppender;
import dev.rowsieve.formats.parquet.encoding.Codec;
import dev.rowsieve.formats.stash.Stash;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/// Writes rows as a Parquet file: the ids, and then a column for each of the matrix's if those have
/// names, or else one list column. The bytes depend on the rows alone.
public final class ParquetAppender implements RowAppender {
  /// A row group ends with the row that takes it to this size.
  static final long GROUP_BYTES = 32 << 20;

  /// What each stash keeps in memory. The page cache serves the rest nearly as fast.
  private static final long STASH_BYTES = MemoryNeed.MEBIBYTE;

  /// The stashes, a tile of rows and the page that is being written.
  private static final long FIXED_BYTES = 10 * MemoryNeed.MEBIBYTE;

  /// A column's place in the schema and in a tile, and its chunk's description until the group
  /// ends.
  private static final int COLUMN_BYTES = 2048;

  private static final ColumnLayout LAYOUT = ColumnLayout.plain(Codec.SNAPPY);

  private final long rowBytes;
  private final OutputStream out;
  private final ParquetWriter writer;
  private final Stash valueStash;
  private final Stash idStash;
  private final WaitingValues values;
  private final WaitingIds ids;

  public ParquetAppender(OutputFile file, Description matrix, Resources resources)
      throws IOException {
    List<String> names = matrix.columnNames();
    // Readers refuse a table in which two columns have one name.
    boolean isList = names.isEmpty() || Set.copyOf(names).size() < names.size();
    List<OutputColumn> columns = new ArrayList<>();
    matrix.names().ids().forEach(id -> columns.add(OutputColumn.of(id)));
    if (isList) {
      columns.add(OutputColumn.listOf(matrix));
    } else {
      names.forEach(name -> columns.add(new OutputColumn(name, matrix.type(), 0)));
    }
    rowBytes = matrix.rowBytes();
    valueStash = new Stash(resources.spillDirectory(), STASH_BYTES);
    idStash = new Stash(resources.spillDirectory(), STASH_BYTES);
    values = new WaitingValues(matrix, isList, valueStash);
    ids = new WaitingIds(matrix.names().ids(), idStash);
    out = file.inOrder();
    Resources own = resources.withThreads(1).withMemory(FIXED_BYTES);
    writer =
        new ParquetWriter(out, MatrixSchema.of(columns), ReadContext.quiet(own, matrix.type()));
  }

  /// The most memory that it takes for this matrix.
  public static double memory(Description matrix) {
    return memory(Math.max(0, matrix.columnCount()), matrix.columnNames().size());
  }

  public static double memory(int columnCount, int nameCount) {
    return FIXED_BYTES + (double) Double.BYTES * columnCount + (double) COLUMN_BYTES * nameCount;
  }

  @Override
  public void append(MemorySegment rows) throws IOException {
    append(rows, List.of());
  }

  @Override
  public void append(MemorySegment rows, List<List<@Nullable String>> idColumns)
      throws IOException {
    int count = (int) (rows.byteSize() / rowBytes);
    for (int row = 0; row < count; row++) {
      values.add(rows, row);
      for (List<@Nullable String> column : idColumns) {
        ids.add(column.get(row));
      }
      if ((long) values.rowCount() * values.rowBytes() + ids.size() >= GROUP_BYTES) {
        writeGroup();
      }
    }
  }

  private void writeGroup() throws IOException {
    values.seal();
    for (int i = 0; i < ids.columnCount(); i++) {
      int column = i;
      writer.column(LAYOUT, chunk -> ids.writeColumn(column, chunk));
    }
    for (int i = 0; i < values.leafCount(); i++) {
      int leaf = i;
      writer.column(LAYOUT, chunk -> values.writeLeaf(leaf, chunk));
    }
    writer.endRowGroup(List.of());
    values.clear();
    ids.clear();
  }

  @Override
  public void finish() throws IOException {
    if (values.rowCount() > 0) {
      writeGroup();
    }
    writer.finish();
    out.flush();
  }

  @Override
  public void close() {
    try (valueStash;
        idStash) {
      writer.close();
    }
  }
}
