package dev.rowsieve.formats.parquet;

import dev.rowsieve.engine.Precision;
import dev.rowsieve.formats.matrix.ReadContext;
import dev.rowsieve.formats.matrix.RowFeed;
import dev.rowsieve.formats.matrix.SparseMatrix;
import dev.rowsieve.formats.parquet.footer.Leaf;
import dev.rowsieve.formats.parquet.page.PageLimits;
import dev.rowsieve.formats.table.ListLengths;
import dev.rowsieve.formats.table.WrongVectors;
import java.lang.foreign.MemorySegment;
import java.util.List;

/// The vectors of a Spark ML column, as dense rows or as the entries of a sparse matrix. A null,
/// and a vector that does not fit, is a row of missing values.
final class SparkVectorFeed implements RowFeed {
  private final ParquetFile file;
  private final int width;
  private final ReadContext context;
  private final SparkVectorReader vectors;
  private final WrongVectors wrong;
  private long nextRow;

  /// Takes the file over.
  SparkVectorFeed(
      ParquetFile file,
      String name,
      List<Leaf> leaves,
      int width,
      PageLimits limits,
      ReadContext context) {
    this.file = file;
    this.width = width;
    this.context = context;
    vectors = new SparkVectorReader(file, leaves, limits, width);
    wrong = new WrongVectors(file.source().name(), name, width);
  }

  @Override
  public int columnCount() {
    return width;
  }

  @Override
  public int read(int maxRows, MemorySegment target) {
    int count = (int) Math.min(maxRows, file.rowCount() - nextRow);
    Precision precision = context.precision();
    target.asSlice(0, (long) count * width * precision.bytes()).fill((byte) 0);
    long firstRow = nextRow;
    emit(
        count,
        (row, column, value) -> precision.set(target, (row - firstRow) * width + column, value));
    return count;
  }

  /// Gives the entries of the next rows to `sink`.
  void emit(long rowCount, SparseMatrix.EntrySink sink) {
    MemorySegment cell = MemorySegment.ofArray(new double[1]);
    Precision.FLOAT64.setMissing(cell, 0);
    double missing = Precision.FLOAT64.get(cell, 0);
    for (long end = nextRow + rowCount; nextRow < end; nextRow++) {
      if (nextRow % ListLengths.SAMPLE == 0) {
        context.checkCancellation();
      }
      if (file.guarded(this::nextVector)) {
        for (int entry = 0; entry < vectors.entryCount(); entry++) {
          sink.add(nextRow, vectors.index(entry), vectors.value(entry));
        }
      } else {
        for (int column = 0; column < width; column++) {
          sink.add(nextRow, column, missing);
        }
      }
    }
    if (nextRow == file.rowCount()) {
      wrong.report(context.warnings());
    }
  }

  /// Whether it can be a row.
  private boolean nextVector() {
    vectors.next();
    if (vectors.length() != width) {
      if (vectors.length() > 0) {
        wrong.addLength(nextRow, vectors.length());
      }
      return false;
    }
    if (!vectors.hasValidIndices()) {
      wrong.add(nextRow, "indices that do not fit its values or its size");
      return false;
    }
    return true;
  }

  @Override
  public void close() {
    try (file) {
      vectors.close();
    }
  }
}
