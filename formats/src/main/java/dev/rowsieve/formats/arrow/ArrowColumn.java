package dev.rowsieve.formats.arrow;

import dev.rowsieve.formats.table.DataRule;
import dev.rowsieve.formats.table.TableColumn;
import dev.rowsieve.formats.table.TensorOrder;
import java.util.List;
import org.apache.arrow.flatbuf.Field;
import org.jspecify.annotations.Nullable;

/// A top-level field of a schema, or a field of its structs.
///
/// @param path the structs that hold it and then its own lists, outermost first
/// @param stored the flatbuffer of the field, or of its innermost list's items
/// @param start where the parts of `stored` begin in every record batch
/// @param label what its numbers stand for, if they are not data
/// @param order null unless it holds permuted tensors
public record ArrowColumn(
    TableColumn field,
    List<Level> path,
    Field stored,
    Slot start,
    DataRule.@Nullable Label label,
    @Nullable TensorOrder order) {
  /// The number of structs and lists on the way to its values.
  public int depth() {
    return path.size();
  }

  /// Whether `stored` is a struct. Unless that is in a list, its fields follow among the columns.
  public boolean isStruct() {
    return FieldTypes.isStruct(stored);
  }

  /// A place in the flat lists of a record batch.
  ///
  /// @param buffer does not count the data buffers of view fields, whose number varies by batch
  /// @param views how many view fields come before
  record Slot(int node, int buffer, int views) {}

  /// A struct or a list on the way to the values. A struct is like a list of the fixed size 1.
  ///
  /// @param size the items in each entry, unless there are offsets
  /// @param offsetBytes the size of each offset of a list of variable length; otherwise 0
  /// @param isView whether each list has its own length, and so may lie anywhere among the items
  record Level(Slot start, int size, int offsetBytes, boolean isView) {
    boolean varies() {
      return offsetBytes > 0;
    }
  }
}
