package dev.rowsieve.formats.table;

import dev.rowsieve.formats.matrix.NumberType;

/// A column of a table, in whatever format.
///
/// @param typeName for people, such as `utf8` or `list<float32>`
/// @param type what its numbers are read as
/// @param width the values in one row of a [Kind#NUMBER] or [Kind#FIXED_LIST]
public record Field(
    String name, String typeName, Kind kind, NumberType type, int width, AsId asId) {
  public enum Kind {
    NUMBER,
    FIXED_LIST,
    /// A list of numbers whose type does not fix its length.
    LIST,
    /// Numbers that are not data unless they are selected, such as a pandas index.
    ON_REQUEST,
    OTHER
  }

  /// What the cells can be carried into a result as.
  public enum AsId {
    INTEGER,
    TEXT,
    NOTHING
  }

  public static Field number(String name, String typeName, NumberType type) {
    boolean isInteger = type.kind() != 'f' && type != NumberType.UINT64;
    return new Field(name, typeName, Kind.NUMBER, type, 1, isInteger ? AsId.INTEGER : AsId.TEXT);
  }

  /// A `width` below 0 is not fixed.
  public static Field list(String name, String typeName, NumberType type, int width) {
    return new Field(
        name, typeName, width < 0 ? Kind.LIST : Kind.FIXED_LIST, type, width, AsId.NOTHING);
  }

  public static Field other(String name, String typeName, AsId asId) {
    return new Field(name, typeName, Kind.OTHER, NumberType.FLOAT64, 0, asId);
  }

  /// The same column, known to be a data frame's index.
  public Field asIndex() {
    return kind == Kind.NUMBER
        ? new Field(name, "index", Kind.ON_REQUEST, type, width, asId)
        : this;
  }

  boolean isList() {
    return kind == Kind.LIST || kind == Kind.FIXED_LIST;
  }
}
