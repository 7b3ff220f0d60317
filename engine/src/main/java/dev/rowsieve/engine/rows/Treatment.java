package dev.rowsieve.engine.rows;

import dev.rowsieve.engine.RowSource;
import java.io.Serializable;

/// Changes rows as they are read, wherever they lie.
public interface Treatment extends Serializable {
  RowSource treated(RowSource source);
}
