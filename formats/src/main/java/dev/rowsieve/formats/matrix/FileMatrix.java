package dev.rowsieve.formats.matrix;

import dev.rowsieve.engine.Precision;
import dev.rowsieve.engine.RowSource;
import dev.rowsieve.formats.io.InputFile;
import java.io.Reader;

/// The matrix in one file, which may have no rows. A format supplies the description and says where
/// the rows lie. Only readers hold anything open.
public final class FileMatrix implements RowSource {
  /// Page tables of a mapped window, and a run of values that are yet to be converted.
  private static final long ROW_READER_BYTES = 3 << 20;

  private final InputFile file;
  private final Description description;
  private final Batch.Index batches;
  private final boolean byColumn;

  /// @param byColumn whether the batches are [Batch.ByColumn]
  public FileMatrix(
      InputFile file, Description description, Batch.Index batches, boolean byColumn) {
    this.file = file;
    this.description = description;
    this.batches = batches;
    this.byColumn = byColumn;
  }

  /// A matrix that is one batch.
  public static FileMatrix of(InputFile file, Description description, Batch batch) {
    return new FileMatrix(
        file, description, (row, access) -> batch, batch instanceof Batch.ByColumn);
  }

  public InputFile file() {
    return file;
  }

  public Description description() {
    return description;
  }

  @Override
  public long rowCount() {
    return description.rowCount();
  }

  @Override
  public int columnCount() {
    return description.columnCount();
  }

  @Override
  public Precision precision() {
    return description.type().precision();
  }

  @Override
  public long readerBytes() {
    return ROW_READER_BYTES + (byColumn ? file.io().bufferBytes() : 0);
  }

  @Override
  public Reader newReader() {
    return newReader(NumberType.of(precision()));
  }

  /// Delivers values as `type`: a float type that holds them, or their own 64-bit integer type.
  public Reader newReader(NumberType type) {
    return new BatchReader(
        byColumn ? file.newScatteredAccess() : file.newRowAccess(),
        batches,
        description,
        type,
        file.io().bufferBytes());
  }
}
