package dev.rowsieve.formats.table;

import dev.rowsieve.formats.matrix.NumberType;

/// A column of a table, or a field of one of its structs, in whatever format.
///
/// @param name of a field, its path with dots
/// @param typeName for people, such as `utf8` or `list<float32>`
/// @param type what its numbers are read as
/// @param width the values in one row of a [Content#NUMBER] or [Content#FIXED_LIST]
public record TableColumn(
    String name,
    String typeName,
    Content kind,
    NumberType type,
    int width,
    AsId asId,
    Storage storage) {
  public enum Content {
    NUMBER,
    FIXED_LIST,
    /// A list of numbers whose type does not fix its length.
    LIST,
    /// Vectors in a form that cannot be read.
    UNREADABLE_LIST,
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

  /// How a column is stored. Of several vectors, the one that comes first here is the matrix.
  public enum Storage {
    FIXED_SIZE,
    PLAIN,
    /// Nested lists, list views and Spark's vectors.
    ELABORATE,
    IN_STRUCT
  }

  public TableColumn(
      String name, String typeName, Content kind, NumberType type, int width, AsId asId) {
    this(
        name,
        typeName,
        kind,
        type,
        width,
        asId,
        kind == Content.FIXED_LIST ? Storage.FIXED_SIZE : Storage.PLAIN);
  }

  public static TableColumn number(String name, String typeName, NumberType type) {
    boolean isInteger = type.kind() != 'f' && type != NumberType.UINT64;
    return new TableColumn(
        name, typeName, Content.NUMBER, type, 1, isInteger ? AsId.INTEGER : AsId.TEXT);
  }

  /// A `width` below 0 is not fixed.
  public static TableColumn list(String name, String typeName, NumberType type, int width) {
    return new TableColumn(
        name, typeName, width < 0 ? Content.LIST : Content.FIXED_LIST, type, width, AsId.NOTHING);
  }

  public static TableColumn other(String name, String typeName, AsId asId) {
    return new TableColumn(name, typeName, Content.OTHER, NumberType.FLOAT64, 0, asId);
  }

  public TableColumn stored(Storage how) {
    return new TableColumn(name, typeName, kind, type, width, asId, how);
  }

  /// The same column, found to hold something else, which `newTypeName` says.
  public TableColumn as(Content content, String newTypeName) {
    return new TableColumn(name, newTypeName, content, type, width, asId, storage);
  }

  public boolean isList() {
    return kind == Content.LIST || kind == Content.FIXED_LIST;
  }

  public boolean isField() {
    return storage == Storage.IN_STRUCT;
  }

  String described() {
    return Quoted.of(name) + " (" + typeName + ")";
  }
}
