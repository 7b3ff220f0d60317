package dev.rowsieve.formats.embed;

import dev.rowsieve.engine.Precision;
import dev.rowsieve.engine.RowStream;
import dev.rowsieve.formats.bytes.NamedSource;
import dev.rowsieve.formats.table.ChosenColumns;
import dev.rowsieve.formats.table.ColumnChooser;
import dev.rowsieve.formats.table.ColumnRequest;
import dev.rowsieve.formats.table.ListLengths;
import dev.rowsieve.formats.table.TableColumn;
import dev.rowsieve.formats.table.TensorOrder;
import dev.rowsieve.formats.table.WriterNotes;
import dev.rowsieve.formats.table.WrongVectors;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.foreign.MemorySegment;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.arrow.vector.BaseIntVector;
import org.apache.arrow.vector.DurationVector;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.FloatingPointVector;
import org.apache.arrow.vector.UInt8Vector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.jspecify.annotations.Nullable;

/// Streams some of an `ArrowReader`'s vectors as rows. The reader loads each batch into the same
/// vectors.
final class VectorColumns implements RowStream {
  private static final NamedSource SOURCE = () -> "the Arrow reader";

  private final ArrowReader reader;
  private final List<LoadedColumn> columns;
  private final int columnCount;
  private final Precision precision;

  /// The values in an entry of each level of a column of vectors; null for number columns.
  private final int @Nullable [] spans;

  private final WrongVectors wrong;
  private int rowInBatch;
  private int batchRows;
  private long rowsRead;
  private boolean ended;

  VectorColumns(ArrowReader reader, List<String> names) throws IOException {
    this.reader = reader;

    VectorSchemaRoot root = reader.getVectorSchemaRoot();
    List<LoadedColumn> all = LoadedColumn.allOf(SOURCE, root);
    ChosenColumns choice;
    try {
      choice = choose(all, root.getSchema().getCustomMetadata(), names);
    } catch (UncheckedIOException e) {
      throw Objects.requireNonNull(e.getCause());
    }
    advance();
    choice.warnings().forEach(VectorColumns::warn);
    columns = choice.values().stream().map(all::get).toList();
    columnCount = choice.description().columnCount();
    precision = choice.description().type().precision();
    spans = choice.isList() ? ListLengths.spans(columns.getFirst().depths(), columnCount) : null;
    wrong =
        new WrongVectors(
            SOURCE.name(), choice.description().names().used().getFirst(), columnCount);
  }

  private ChosenColumns choose(
      List<LoadedColumn> all, Map<String, String> metadata, List<String> names) {
    List<TableColumn> fields = all.stream().map(column -> column.description().field()).toList();
    return new ColumnChooser(
            SOURCE,
            WriterNotes.mark(fields, metadata::get),
            place -> ListLengths.nested(loaded(all.get(place)).depths()))
        .peeking(place -> loaded(all.get(place)).firstText())
        .choose("arrow", new ColumnRequest(names, List.of()));
  }

  /// Loads the first batch only once rows are needed, so that a wrong name leaves the reader as it
  /// was.
  private LoadedColumn loaded(LoadedColumn column) {
    try {
      advance();
      return column;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void warn(String warning) {
    System.getLogger(ArrowRows.class.getName()).log(System.Logger.Level.WARNING, warning);
  }

  @Override
  public int columnCount() {
    return columnCount;
  }

  @Override
  public Precision precision() {
    return precision;
  }

  @Override
  public int read(int maxRows, MemorySegment target) throws IOException {
    advance();
    int count = Math.min(maxRows, batchRows - rowInBatch);
    for (int i = 0; i < count; i++, rowInBatch++, rowsRead++) {
      long start = (long) i * columnCount;
      if (spans != null) {
        copyVector(columns.getFirst(), spans, target, start);
      }
      for (int place = 0; spans == null && place < columnCount; place++) {
        LoadedColumn column = columns.get(place);
        if (column.isInNullStruct(rowInBatch)) {
          precision.setMissing(target, start + place);
        } else {
          put(column.values(), rowInBatch, target, start + place);
        }
      }
    }
    TensorOrder order = columns.getFirst().description().order();
    if (order != null) {
      order.restore(
          target.asSlice(0, (long) count * columnCount * precision.bytes()), precision.bytes());
    }
    if (ended) {
      wrong.report(VectorColumns::warn);
    }
    return count;
  }

  private void advance() throws IOException {
    while (!ended && rowInBatch == batchRows) {
      ended = !reader.loadNextBatch();
      batchRows = ended ? 0 : reader.getVectorSchemaRoot().getRowCount();
      rowInBatch = 0;
    }
  }

  private void copyVector(LoadedColumn column, int[] sizes, MemorySegment target, long start) {
    if (column.isInNullStruct(rowInBatch) || !copy(column, sizes, 0, rowInBatch, target, start)) {
      setMissing(target, start, columnCount);
    }
  }

  /// Copies entry `index` of the list at `depth`. Returns false if a list has the wrong length.
  private boolean copy(
      LoadedColumn column, int[] sizes, int depth, int index, MemorySegment target, long start) {
    if (depth == column.lists().size()) {
      put(column.values(), index, target, start);
      return true;
    }
    FieldVector list = column.lists().get(depth);
    long length = LoadedColumn.length(list, index);
    if (length == 0) {
      setMissing(target, start, sizes[depth]);
      return true;
    }
    if (length * sizes[depth + 1] != sizes[depth]) {
      if (depth == 0) {
        wrong.addLength(rowsRead, length * sizes[1]);
      } else {
        wrong.addShape(rowsRead);
      }
      return false;
    }
    int first = Math.toIntExact(LoadedColumn.start(list, index));
    for (int i = 0; i < length; i++) {
      if (!copy(column, sizes, depth + 1, first + i, target, start + (long) i * sizes[depth + 1])) {
        return false;
      }
    }
    return true;
  }

  private void setMissing(MemorySegment target, long start, int count) {
    for (int i = 0; i < count; i++) {
      precision.setMissing(target, start + i);
    }
  }

  private void put(FieldVector vector, int index, MemorySegment target, long place) {
    if (vector.isNull(index)) {
      precision.setMissing(target, place);
      return;
    }
    double value =
        switch (vector) {
          case FloatingPointVector floats -> floats.getValueAsDouble(index);
          case UInt8Vector unsigned -> unsigned.getObjectNoOverflow(index).doubleValue();
          case BaseIntVector integers -> (double) integers.getValueAsLong(index);
          case DurationVector ticks -> (double) DurationVector.get(ticks.getDataBuffer(), index);
          default -> ((BigDecimal) vector.getObject(index)).doubleValue();
        };
    precision.set(target, place, value);
  }
}
