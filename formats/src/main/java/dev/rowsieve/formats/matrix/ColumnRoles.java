package dev.rowsieve.formats.matrix;

import dev.rowsieve.formats.summary.LeftOutColumn;
import dev.rowsieve.formats.summary.TextLayout;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// Which of the named things in a file were taken for what.
///
/// @param used the table columns, the list column or the array that make the matrix
/// @param eachColumn whether `used` names every column of the matrix
/// @param dialect how a text file was understood; otherwise null
/// @param types how each of a table's `used` columns is stored; may be empty
/// @param array the matrix's path in an HDF5 or Zarr store; otherwise null
public record ColumnRoles(
    List<String> used,
    boolean eachColumn,
    List<LeftOutColumn> leftOut,
    List<Id> ids,
    @Nullable TextLayout dialect,
    List<NumberType> types,
    @Nullable String array) {
  public static final ColumnRoles NONE =
      new ColumnRoles(List.of(), false, List.of(), List.of(), null);

  public ColumnRoles(
      List<String> used,
      boolean eachColumn,
      List<LeftOutColumn> leftOut,
      List<Id> ids,
      @Nullable TextLayout dialect) {
    this(used, eachColumn, leftOut, ids, dialect, List.of());
  }

  public ColumnRoles(
      List<String> used,
      boolean eachColumn,
      List<LeftOutColumn> leftOut,
      List<Id> ids,
      @Nullable TextLayout dialect,
      List<NumberType> types) {
    this(used, eachColumn, leftOut, ids, dialect, types, null);
  }

  /// A column that is carried into the result.
  ///
  /// @param isInteger whether every cell is an int64
  public record Id(String name, boolean isInteger) {}

  public ColumnRoles withDialect(TextLayout found) {
    return new ColumnRoles(used, eachColumn, leftOut, ids, found, types, array);
  }

  public ColumnRoles withIds(List<Id> others) {
    return new ColumnRoles(used, eachColumn, leftOut, others, dialect, types, array);
  }

  /// The names label rows once the matrix is transposed.
  public ColumnRoles transposed() {
    return new ColumnRoles(
        eachColumn ? List.of() : used, false, leftOut, ids, dialect, List.of(), array);
  }

  ColumnRoles followedBy(ColumnRoles next) {
    List<Id> common = new ArrayList<>();
    for (int i = 0; i < ids.size(); i++) {
      common.add(new Id(ids.get(i).name, ids.get(i).isInteger && next.ids.get(i).isInteger));
    }
    return new ColumnRoles(used, eachColumn, leftOut, common, dialect, types, array);
  }
}
