package dev.rowsieve.formats.summary;

import dev.rowsieve.engine.summary.Documents;
import java.util.List;
import java.util.Optional;

/// The keys that describe every input, Spark's included.
///
/// @param bytes empty for a DataFrame
/// @param columnsNamed whether `columnsUsed` names each column of the matrix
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
    Optional<TextLayout> text)
    implements Documents.Inlined {}
