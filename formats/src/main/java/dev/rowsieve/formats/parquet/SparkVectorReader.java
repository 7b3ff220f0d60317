package dev.rowsieve.formats.parquet;

import dev.rowsieve.engine.Precision;
import dev.rowsieve.formats.parquet.footer.Leaf;
import dev.rowsieve.formats.parquet.footer.SchemaNode;
import dev.rowsieve.formats.parquet.page.ColumnReader;
import dev.rowsieve.formats.parquet.page.PageLimits;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/// Reads a column of Spark ML vectors, which is a struct. Each row is dense or sparse by itself.
///
/// ```text
/// type      0 for sparse, 1 for dense
/// size      of a sparse vector
/// indices   of a sparse vector's values
/// values
/// ```
final class SparkVectorReader implements AutoCloseable {
  private static final List<String> FIELDS = List.of("type", "size", "indices", "values");

  private final LeafRow type;
  private final LeafRow size;
  private final LeafRow indices;
  private final LeafRow values;

  /// @param mostValues what a longer list has beyond these is counted and not read
  SparkVectorReader(ParquetFile file, List<Leaf> leaves, PageLimits limits, int mostValues) {
    type = new LeafRow(file, leaves.get(0), limits, 1);
    size = new LeafRow(file, leaves.get(1), limits, 1);
    indices = new LeafRow(file, leaves.get(2), limits, mostValues);
    values = new LeafRow(file, leaves.get(3), limits, mostValues);
  }

  /// The four leaves if the node is such a struct, and otherwise none.
  static List<Leaf> leavesOf(SchemaNode node) {
    List<Leaf> leaves = new ArrayList<>();
    if (node.isStruct() && node.children().size() == FIELDS.size()) {
      for (String name : FIELDS) {
        SchemaNode field = node.child(name);
        Leaf leaf = field == null ? null : field.items();
        if (leaf == null
            || LeafTypes.numberType(leaf) == null
            || leaf.maxRepetition() != FIELDS.indexOf(name) / 2) {
          return List.of();
        }
        leaves.add(leaf);
      }
    }
    return leaves;
  }

  void next() {
    type.next();
    size.next();
    indices.next();
    values.next();
  }

  private boolean isSparse() {
    return type.numbers[0] == 0;
  }

  /// 0 for a null.
  long length() {
    return isSparse() ? Math.max(0, (long) size.numbers[0]) : values.count;
  }

  /// The values that are stored.
  long entryCount() {
    return values.count;
  }

  /// Whether each value has an index within the [#length], which must be at most `mostValues`.
  boolean hasValidIndices() {
    if (!isSparse()) {
      return true;
    }
    boolean isValid = indices.count == values.count && indices.count <= length();
    for (int i = 0; isValid && i < indices.count; i++) {
      isValid = indices.numbers[i] >= 0 && indices.numbers[i] < size.numbers[0];
    }
    return isValid;
  }

  int index(int entry) {
    return isSparse() ? (int) indices.numbers[entry] : entry;
  }

  double value(int entry) {
    return values.numbers[entry];
  }

  @Override
  public void close() {
    List.of(type, size, indices, values).forEach(leaf -> leaf.column.close());
  }

  /// The numbers that one leaf has in the current row. A null reads as NaN.
  private static final class LeafRow {
    private final Leaf leaf;
    private final ColumnReader column;
    private final LeafNumbers reader;
    private final int most;
    private double[] numbers = new double[1];
    private MemorySegment view = MemorySegment.ofArray(numbers);
    private long count;

    LeafRow(ParquetFile file, Leaf leaf, PageLimits limits, int most) {
      this.leaf = leaf;
      this.most = most;
      column = file.reader(List.of(leaf), limits);
      reader = new LeafNumbers(leaf, Precision.FLOAT64);
    }

    void next() {
      count = 0;
      do {
        int run = column.run();
        run = column.repetition() == 0 ? 1 : run;
        column.pass(run);
        if (leaf.depthAt(column.definition()) == leaf.maxRepetition()) {
          take(run);
        }
      } while (column.continuesRow());
    }

    private void take(int run) {
      int kept = Math.clamp(most - count, 0, run);
      if (kept > 0 && count + kept > numbers.length) {
        numbers = Arrays.copyOf(numbers, (int) Math.min(most, 2 * count + kept));
        view = MemorySegment.ofArray(numbers);
      }
      if (!column.hasValues()) {
        reader.setMissing(view, count, kept);
      } else if (most > 0) {
        reader.read(column, kept, view, count);
        column.skipValues(run - kept);
      }
      count += run;
    }
  }
}
