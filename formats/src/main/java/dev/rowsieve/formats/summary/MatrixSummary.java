package dev.rowsieve.formats.summary;

import dev.rowsieve.engine.summary.Documents;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/// The keys that describe every input, Spark's included.
///
/// @param bytes empty for a DataFrame
/// @param columnsNamed whether `columnsUsed` names each column of the matrix
/// @param array the matrix's path in an HDF5 or Zarr store; otherwise null
public record MatrixSummary(
    String path,
    String format,
    long rows,
    int columns,
    String dtype,
    Optional<Long> bytes,
    List<String> columnsUsed,
    boolean columnsNamed,
    List<LeftOutColumn> columnsLeftOut,
    List<String> idColumns,
    Optional<TextLayout> text,
    @Nullable String array)
    implements Documents.Inlined {
  /// An absent key is read as an empty text.
  public MatrixSummary {
    array = "".equals(array) ? null : array;
  }
}
