package dev.rowsieve.engine.rows;

import dev.rowsieve.engine.RowStream;
import java.util.OptionalLong;

/// A stream that may know its length from metadata, so that its memory can be planned exactly.
public interface CountedStream extends RowStream {
  OptionalLong rowCount();
}
