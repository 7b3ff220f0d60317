package dev.rowsieve.formats.matrix;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/// Which of the named things in a file were taken for what.
///
/// @param used the table columns, the list column or the array that make the matrix
/// @param eachColumn whether `used` names every column of the matrix
/// @param dialect how a text file was understood; otherwise empty
public record Names(
    List<String> used,
    boolean eachColumn,
    List<LeftOut> leftOut,
    List<Id> ids,
    Map<String, Object> dialect) {
  public static final Names NONE = new Names(List.of(), false, List.of(), List.of(), Map.of());

  /// A column or an array that is not part of the matrix.
  public record LeftOut(String name, String type) {}

  /// A column that is carried into the result.
  ///
  /// @param isInteger whether every cell is an int64
  public record Id(String name, boolean isInteger) {}

  public Names withDialect(Map<String, Object> found) {
    return new Names(used, eachColumn, leftOut, ids, found);
  }

  /// The names label rows once the matrix is transposed.
  public Names transposed() {
    return new Names(eachColumn ? List.of() : used, false, leftOut, ids, dialect);
  }

  Names followedBy(Names next) {
    List<Id> common = new ArrayList<>();
    for (int i = 0; i < ids.size(); i++) {
      common.add(new Id(ids.get(i).name, ids.get(i).isInteger && next.ids.get(i).isInteger));
    }
    return new Names(used, eachColumn, leftOut, common, dialect);
  }
}
