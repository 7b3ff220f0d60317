package dev.rowsieve.formats.embed;

import dev.rowsieve.engine.RowStream;
import java.io.IOException;
import java.util.List;
import org.apache.arrow.vector.ipc.ArrowReader;

/// The rows that one of Arrow's own readers delivers. Using it takes `arrow-vector`, which the host
/// supplies. The reader stays the host's to close.
public final class ArrowRows {
  private ArrowRows() {}

  /// Takes the named columns: number columns, or one list of numbers. With no names, it takes the
  /// one list column if there is one, and otherwise all number columns but a pandas index. A null,
  /// or an empty list, flags its row.
  ///
  /// @throws dev.rowsieve.engine.RowsieveException if the columns make no matrix
  @SuppressWarnings("exports") // Only a host that has Arrow can call this.
  public static RowStream of(ArrowReader reader, String... columns) throws IOException {
    return new ReaderStream(reader, List.of(columns));
  }
}
