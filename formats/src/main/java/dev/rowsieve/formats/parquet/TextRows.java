package dev.rowsieve.formats.parquet;

import dev.rowsieve.formats.parquet.footer.Leaf;
import dev.rowsieve.formats.parquet.page.ColumnReader;
import dev.rowsieve.formats.parquet.page.PageLimits;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/// Reads some leaves of a file side by side, row after row, as text.
public final class TextRows implements AutoCloseable {
  private final ParquetFile file;
  private final List<LeafText> texts;
  private final List<ColumnReader> readers = new ArrayList<>();
  private final List<List<@Nullable String>> cells = new ArrayList<>();
  private final IntConsumer lengthCheck;
  private long rowsLeft;

  /// For metadata, which is read before a budget is known. The file must stay open.
  public TextRows(ParquetFile file, List<Leaf> leaves) {
    this(file, leaves, PageLimits.GLIMPSE, _ -> {});
  }

  /// @param lengthCheck may refuse a cell by its bytes, before they are held
  TextRows(ParquetFile file, List<Leaf> leaves, PageLimits limits, IntConsumer lengthCheck) {
    this.lengthCheck = lengthCheck;
    this.file = file;
    texts = leaves.stream().map(LeafText::new).toList();
    rowsLeft = file.rowCount();
    for (Leaf leaf : leaves) {
      readers.add(file.reader(List.of(leaf), limits));
      cells.add(new ArrayList<>());
    }
  }

  /// Moves to the next row. False at the end.
  public boolean next() {
    return file.guarded(this::readRow);
  }

  /// The value of a leaf that is in no list or map. Null if it, or a struct that holds it, is null.
  public @Nullable String cell(int place) {
    return cells.get(place).getFirst();
  }

  /// The items of a leaf in a list or a map, valid until the next row. A map's keys and values are
  /// two leaves, whose items pair up. A null list has none.
  public List<@Nullable String> items(int place) {
    return cells.get(place);
  }

  private boolean readRow() {
    if (rowsLeft == 0) {
      return false;
    }
    rowsLeft--;
    for (int place = 0; place < readers.size(); place++) {
      ColumnReader column = readers.get(place);
      LeafText text = texts.get(place);
      List<@Nullable String> row = cells.get(place);
      row.clear();
      do {
        int _ = column.run();
        column.pass(1);
        if (column.hasValues()) {
          row.add(text.next(column.values().checking(lengthCheck)));
        } else if (text.leaf().depthAt(column.definition()) == text.leaf().maxRepetition()) {
          row.add(null);
        }
      } while (column.continuesRow());
    }
    return true;
  }

  @Override
  public void close() {
    readers.forEach(ColumnReader::close);
  }
}
