package dev.rowsieve.formats.parquet.footer;

import dev.rowsieve.formats.parquet.encoding.ValueDecoder;
import java.util.List;

/// How values are stored, in the order of the format's numbers.
public enum PhysicalType {
  BOOLEAN,
  INT32,
  INT64,
  INT96,
  FLOAT,
  DOUBLE,
  BYTE_ARRAY,
  FIXED_LEN_BYTE_ARRAY;

  static final List<PhysicalType> ALL = List.of(values());

  /// The bytes of a value as a [ValueDecoder] gives it.
  int width(int statedLength) {
    return switch (this) {
      case BOOLEAN -> 1;
      case INT32, FLOAT -> 4;
      case INT64, DOUBLE -> 8;
      case INT96 -> 12;
      case BYTE_ARRAY -> ValueDecoder.VARIABLE;
      case FIXED_LEN_BYTE_ARRAY -> statedLength;
    };
  }
}
