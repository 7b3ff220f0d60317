package dev.rowsieve.formats.parquet;

import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.engine.refusal.OptionNames;
import dev.rowsieve.formats.copy.CellEdits;
import dev.rowsieve.formats.copy.EditCursor;
import dev.rowsieve.formats.copy.RowChoice;
import dev.rowsieve.formats.copy.RowCopy;
import dev.rowsieve.formats.matrix.ReadContext;
import dev.rowsieve.formats.parquet.encoding.MalformedParquet;
import dev.rowsieve.formats.parquet.encoding.ValueDecoders;
import dev.rowsieve.formats.parquet.footer.ColumnChunk;
import dev.rowsieve.formats.parquet.footer.Leaf;
import dev.rowsieve.formats.parquet.footer.RowGroup;
import dev.rowsieve.formats.parquet.page.ColumnReader;
import dev.rowsieve.formats.parquet.page.PageLimits;
import dev.rowsieve.formats.parquet.write.ColumnLayout;
import dev.rowsieve.formats.parquet.write.ParquetWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import org.apache.parquet.format.SortingColumn;
import org.jspecify.annotations.Nullable;

/// Copies chosen rows of a Parquet file. Each row group that keeps a row gives one row group.
///
/// The metadata is copied unchanged, as when pyarrow filters a table. That includes the range of a
/// pandas index, which readers drop when its length is not the table's.
final class ParquetCopy implements RowCopy {
  /// A value is held as it is read, with the garbage of growing, and three times as it is written.
  private static final int COPIES_OF_VALUE = 6;

  /// No limit on a value is lower than what a page of ordinary size holds.
  private static final int USUAL_VALUE = 1 << 20;

  /// Where the cells of the matrix lie.
  ///
  /// @param columns for the index of a leaf, its column; a leaf of lists has the column 0
  record MatrixLeaves(Map<Integer, Integer> columns, int width) {}

  private final ParquetFile closed;
  private final Supplier<@Nullable MatrixLeaves> matrixLeaves;
  private final List<Leaf> leaves;

  /// Refuses a file with pages that cannot be read, in whichever column.
  ///
  /// @param matrixLeaves is asked only for a repair, and gives null if the cells cannot be edited
  ParquetCopy(ParquetFile file, Supplier<@Nullable MatrixLeaves> matrixLeaves) {
    this.matrixLeaves = matrixLeaves;
    closed = file;
    leaves = file.root().leaves().toList();
    try {
      file.groups(leaves)
          .forEachRemaining(group -> group.chunks().forEach(ColumnChunk::requireReadable));
    } catch (MalformedParquet e) {
      throw file.refusal(e);
    }
  }

  @Override
  public boolean takesEdits() {
    return matrixLeaves.get() != null;
  }

  @Override
  public void write(RowChoice rows, OutputStream out, ReadContext context, LongConsumer passed)
      throws IOException {
    RowCopy.requireRowCount(closed.source(), rows, closed.rowCount());
    // Compressing takes longer than decompressing, and both count the calling thread as theirs.
    int threads = context.resources().threads();
    int readerHelpers = (threads - 1) / 3;
    PageLimits limits = closed.limitsForCopy(leaves, 1 + readerHelpers, context);
    ReadContext writing =
        ReadContext.quiet(
            context.resources().withThreads(threads - readerHelpers), context.delivered());
    try (ParquetFile file = closed.reopen();
        ParquetWriter writer = new ParquetWriter(out, file.schema(), writing)) {
      new Run(file, rows, writer, context, passed).copyAll(limits);
      writer.finish();
    } catch (MalformedParquet | ArithmeticException e) {
      throw closed.refusal(e);
    }
    passed.accept(closed.rowCount());
  }

  private record PlacedGroup(RowGroup group, long firstRow) {}

  /// One copy. The reader takes the chunks from it, and is some pages ahead of the writer.
  private final class Run implements Iterator<ColumnChunk> {
    private final ParquetFile file;
    private final RowChoice rows;
    private final @Nullable MatrixLeaves matrix;
    private final ParquetWriter writer;
    private final ReadContext context;
    private final LongConsumer passed;
    private final List<Boolean> categorical;
    private final Iterator<RowGroup> groups;

    /// The groups that the reader has reached and the writer has not.
    private final Queue<PlacedGroup> reached = new ArrayDeque<>();

    private Iterator<ColumnChunk> chunks = Collections.emptyIterator();
    private long nextRow;

    Run(
        ParquetFile file,
        RowChoice rows,
        ParquetWriter writer,
        ReadContext context,
        LongConsumer passed) {
      this.file = file;
      this.rows = rows;
      matrix = rows.hasEdits() ? matrixLeaves.get() : null;
      this.writer = writer;
      this.context = context;
      this.passed = passed;
      categorical = CategoricalLeaves.of(file, leaves.size());
      groups = file.groups(leaves);
    }

    /// Row groups without a chosen row are never read.
    @Override
    public boolean hasNext() {
      while (!chunks.hasNext() && groups.hasNext()) {
        context.checkCancellation();
        RowGroup group = groups.next();
        long end = nextRow + group.rowCount();
        if (rows.takes(nextRow) || rows.runEnd(nextRow, end) < end) {
          reached.add(new PlacedGroup(group, nextRow));
          chunks = group.chunks().iterator();
        }
        nextRow = end;
      }
      return chunks.hasNext();
    }

    @Override
    public ColumnChunk next() {
      return chunks.next();
    }

    void copyAll(PageLimits limits) throws IOException {
      try (ColumnReader reader = file.reader(this, limits)) {
        long longest = Math.max(USUAL_VALUE, 2 * context.memory() / COPIES_OF_VALUE);
        ChunkCopier copier = new ChunkCopier(reader, rows, length -> checkLength(length, longest));
        while (reader.hasNext()) {
          copyGroup(reached.remove(), reader, copier);
        }
      }
    }

    /// Columns are copied in turn, so the rows that have passed are reckoned from the bytes.
    private void copyGroup(PlacedGroup placed, ColumnReader reader, ChunkCopier copier)
        throws IOException {
      RowGroup group = placed.group();
      double total = group.chunks().stream().mapToDouble(ParquetCopy::weight).sum();
      double done = 0;
      BitSet edited = new BitSet();
      for (ColumnChunk chunk : group.chunks()) {
        double before = done;
        // This takes the reader to the chunk's first page, past its dictionary.
        int _ = reader.run();
        try (LeafEdits edits = editsOf(chunk, placed.firstRow())) {
          if (edits != null) {
            edited.set(chunk.leaf().index());
          }
          writer.column(
              layoutOf(chunk),
              column ->
                  copier.copy(
                      placed.firstRow(),
                      categorical.get(chunk.leaf().index()),
                      edits,
                      column,
                      share -> report(placed, (before + share * weight(chunk)) / total)));
        }
        done += weight(chunk);
      }
      writer.endRowGroup(
          group.sorting().stream()
              .takeWhile(key -> key.leaf() < 0 || !edited.get(key.leaf()))
              .map(key -> new SortingColumn(key.leaf(), key.isDescending(), key.hasNullsFirst()))
              .toList());
    }

    /// Null if the chunk has none.
    private @Nullable LeafEdits editsOf(ColumnChunk chunk, long firstRow) {
      Leaf leaf = chunk.leaf();
      Integer column = matrix == null ? null : matrix.columns.get(leaf.index());
      if (matrix == null || column == null) {
        return null;
      }
      boolean isList = leaf.maxRepetition() > 0;
      CellEdits all = rows.edits();
      long end = firstRow + chunk.rowCount();
      EditCursor edits = isList ? all.inRows(firstRow, end) : all.inColumn(column, firstRow, end);
      if (edits.row() == EditCursor.END) {
        return null;
      }
      ColumnReader lists =
          isList ? file.reader(List.of(chunk).iterator(), PageLimits.LEVELS_ALONE) : null;
      return new LeafEdits(leaf, all, edits, matrix.width, lists, firstRow);
    }

    private void report(PlacedGroup placed, double share) {
      context.checkCancellation();
      passed.accept(placed.firstRow() + (long) (Math.min(1, share) * placed.group().rowCount()));
    }

    private void checkLength(int length, long longest) {
      if (length > longest) {
        long budget = context.resources().memorySpent() + (COPIES_OF_VALUE + 1L) * length;
        throw new RowsieveException(
            RowsieveException.Kind.RESOURCE,
            file.source().name(),
            "not enough memory: one of its values needs a budget of "
                + Math.ceilDiv(budget, 1 << 20)
                + OptionNames.spell(" MiB. Raise `memory`."),
            null);
      }
    }
  }

  private static double weight(ColumnChunk chunk) {
    return Math.max(1, chunk.size());
  }

  private static ColumnLayout layoutOf(ColumnChunk chunk) {
    return new ColumnLayout(
        chunk.codec(),
        chunk.uses(ValueDecoders.BYTE_STREAM_SPLIT),
        chunk.uses(ValueDecoders.PLAIN_DICTIONARY) && !chunk.uses(ValueDecoders.RLE_DICTIONARY));
  }
}
