package dev.rowsieve.formats.parquet;

import dev.rowsieve.formats.arrow.StoredSchema;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.apache.arrow.flatbuf.Field;
import org.apache.arrow.flatbuf.Schema;

/// Finds the leaves whose dictionaries are read back as the categories of a column. Those must keep
/// their order, and the categories that no row has.
final class CategoricalLeaves {
  /// Deeper than any Parquet schema that is read.
  private static final int DEEPEST = 200;

  private CategoricalLeaves() {}

  /// One answer for each leaf. In doubt it is true, since a whole dictionary only costs space.
  static List<Boolean> of(ParquetFile file, int leafCount) {
    List<Boolean> found = new ArrayList<>();
    try {
      Schema schema = StoredSchema.stored(file::metadata);
      if (schema == null) {
        // As fastparquet writes.
        String pandas = file.metadata("pandas");
        return Collections.nCopies(leafCount, pandas != null && pandas.contains("categorical"));
      }
      for (int i = 0; i < schema.fieldsLength(); i++) {
        addLeaves(schema.fields(i), 0, leafCount, found);
      }
    } catch (RuntimeException e) {
      found.clear();
    }
    return found.size() == leafCount ? found : Collections.nCopies(leafCount, true);
  }

  private static void addLeaves(Field field, int depth, int leafCount, List<Boolean> found) {
    if (depth > DEEPEST || found.size() == leafCount) {
      throw new IllegalArgumentException("the stored schema is not the file's");
    }
    if (field.childrenLength() <= 0) {
      found.add(field.dictionary() != null);
    }
    for (int i = 0; i < field.childrenLength(); i++) {
      addLeaves(field.children(i), depth + 1, leafCount, found);
    }
  }
}
