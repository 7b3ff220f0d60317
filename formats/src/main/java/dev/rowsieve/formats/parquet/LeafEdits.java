package dev.rowsieve.formats.parquet;

import static java.util.Objects.requireNonNull;

import dev.rowsieve.formats.copy.CellEdits;
import dev.rowsieve.formats.copy.EditCursor;
import dev.rowsieve.formats.copy.ValueCoder;
import dev.rowsieve.formats.matrix.Decimal;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.parquet.footer.Leaf;
import dev.rowsieve.formats.parquet.footer.LogicalType;
import dev.rowsieve.formats.parquet.footer.PhysicalType;
import dev.rowsieve.formats.parquet.page.ColumnReader;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/// The new values of one column chunk, in the order of its entries. The chunk holds one column of
/// the matrix, or in each list a whole row.
final class LeafEdits implements AutoCloseable {
  /// The bytes of a decimal whose column has no fixed width.
  private static final int DECIMAL_BYTES = 32;

  private final Leaf leaf;
  private final CellEdits all;
  private final EditCursor edits;
  private final ValueCoder coder;
  private final int width;

  /// Runs ahead of the copy, which must not edit a list of the wrong length.
  private final @Nullable ColumnReader lists;

  private long listsPassed;

  /// @param edits some of `all`
  /// @param width the entries of a row
  /// @param lists reads the levels of a chunk of lists, from its `firstRow` on. It is closed with
  ///   this
  LeafEdits(
      Leaf leaf,
      CellEdits all,
      EditCursor edits,
      int width,
      @Nullable ColumnReader lists,
      long firstRow) {
    this.width = width;
    this.lists = lists;
    listsPassed = firstRow;
    this.leaf = leaf;
    this.all = all;
    this.edits = edits;
    coder = coderOf(leaf);
  }

  private static ValueCoder coderOf(Leaf leaf) {
    LogicalType logical = leaf.logical();
    if (logical.kind() == LogicalType.Kind.DECIMAL) {
      return ValueCoder.of(
          new Decimal(leaf.width() > 0 ? leaf.width() : DECIMAL_BYTES, logical.scale()),
          logical.precision(),
          LeafTypes.isBytes(leaf) ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    }
    NumberType type = requireNonNull(LeafTypes.numberType(leaf));
    // Narrow integers are stored in 32 bits.
    boolean isNarrow = leaf.physical() == PhysicalType.INT32 && type.bytes() < Integer.BYTES;
    ValueCoder stored = ValueCoder.of(isNarrow ? NumberType.INT32 : type, ByteOrder.LITTLE_ENDIAN);
    return value -> stored.encode(ValueCoder.nearest(type, value));
  }

  /// The row of the next edit, or [EditCursor#END].
  long row() {
    while (lists != null && edits.row() != EditCursor.END && edits.row() >= listsPassed) {
      long row = edits.row();
      long length = 0;
      for (; listsPassed <= row; listsPassed++) {
        length = passList(lists);
      }
      while (length != width && edits.row() == row) {
        leave();
      }
    }
    return edits.row();
  }

  /// Returns the number of entries in the next row.
  private static long passList(ColumnReader levels) {
    long length = 0;
    do {
      int run = levels.run();
      int count = levels.repetition() == 0 ? 1 : run;
      levels.pass(count);
      length += count;
    } while (levels.continuesRow());
    return length;
  }

  /// How many entries of its row come before the next edit.
  int item() {
    return leaf.maxRepetition() == 0 ? 0 : edits.column();
  }

  /// Passes the next edit, whose entry has this definition level. Returns its value, or null if
  /// what is null there is the list or struct around the value.
  byte @Nullable [] take(int definition) {
    if (definition < leaf.maxDefinition() - (leaf.isOptional() ? 1 : 0)) {
      leave();
      return null;
    }
    byte[] value = coder.encode(edits.value());
    edits.advance();
    return value;
  }

  /// Passes the next edit, which has no place.
  private void leave() {
    all.leaveGap();
    edits.advance();
  }

  @Override
  public void close() {
    if (lists != null) {
      lists.close();
    }
  }
}
