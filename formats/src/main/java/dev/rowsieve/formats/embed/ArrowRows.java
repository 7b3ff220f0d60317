package dev.rowsieve.formats.embed;

import dev.rowsieve.engine.RowStream;
import java.io.IOException;
import java.util.List;
import org.apache.arrow.vector.ipc.ArrowReader;

/// The rows that one of Arrow's own readers delivers. Using it takes `arrow-vector`, which the host
/// supplies. The reader stays the host's to close.
public final class ArrowRows {
  private ArrowRows() {}

  /// Takes the named columns: number columns, or one of vectors. A struct's field is named by its
  /// path. With no names, it chooses as the command line does, going by the first batch. A null, an
  /// empty list or a vector of the wrong length flags its row. Warnings go to the [System.Logger]
  /// that has this class's name.
  ///
  /// @throws dev.rowsieve.engine.RowsieveException if the columns make no matrix
  @SuppressWarnings("exports") // Only a host that has Arrow can call this.
  public static RowStream of(ArrowReader reader, String... columns) throws IOException {
    return new VectorColumns(reader, List.of(columns));
  }
}
