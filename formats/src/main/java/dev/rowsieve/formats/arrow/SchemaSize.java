package dev.rowsieve.formats.arrow;

import dev.rowsieve.engine.Precision;
import dev.rowsieve.formats.bytes.OpeningBudget;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.matrix.ReadingMemory;
import org.apache.arrow.flatbuf.Field;
import org.apache.arrow.flatbuf.Schema;

/// Counts the columns of a schema without holding any. It stops where [SchemaLayout] refuses.
final class SchemaSize {
  private int columnCount;
  private Precision precision = Precision.FLOAT32;

  private SchemaSize() {}

  /// Throws if the budget has no room for the columns.
  static void requireRoom(Schema schema, OpeningBudget budget) {
    SchemaSize size = new SchemaSize();
    for (int i = 0; i < schema.fieldsLength() && size.isWithinLimit(); i++) {
      size.add(schema.fields(i), 0);
    }
    if (size.isWithinLimit()) {
      ReadingMemory.requireRoomToOpen(budget, size.columnCount, () -> size.precision);
    }
  }

  private boolean isWithinLimit() {
    return columnCount <= SchemaLayout.MOST_FIELDS;
  }

  private void add(Field field, int depth) {
    columnCount++;
    NumberType type = FieldTypes.numberType(field);
    if (type != null && type.precision() == Precision.FLOAT64) {
      precision = Precision.FLOAT64;
    }
    if (FieldTypes.isStruct(field) && depth < SchemaLayout.DEEPEST_NESTING) {
      for (int i = 0; i < field.childrenLength() && isWithinLimit(); i++) {
        add(field.children(i), depth + 1);
      }
    }
  }
}
