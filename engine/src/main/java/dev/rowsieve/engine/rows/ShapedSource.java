package dev.rowsieve.engine.rows;

import dev.rowsieve.engine.Precision;
import dev.rowsieve.engine.RowSource;

/// A row source that takes its size and number type from one [MatrixShape].
public interface ShapedSource extends RowSource {
  MatrixShape shape();

  @Override
  default long rowCount() {
    return shape().rowCount();
  }

  @Override
  default int columnCount() {
    return shape().columnCount();
  }

  @Override
  default Precision precision() {
    return shape().precision();
  }
}
