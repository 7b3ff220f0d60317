package dev.rowsieve.formats.arrow;

import dev.rowsieve.engine.Precision;
import dev.rowsieve.formats.bytes.ByteAccess;
import dev.rowsieve.formats.bytes.ByteSource;
import dev.rowsieve.formats.matrix.Batch;
import dev.rowsieve.formats.matrix.ValueReader;
import dev.rowsieve.formats.matrix.ValueRun;
import dev.rowsieve.formats.table.TensorOrder;
import dev.rowsieve.formats.table.WrongVectors;
import java.lang.foreign.MemorySegment;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// Rows that are vectors: lists of any kind, nested to any depth, and maybe inside structs. A null
/// or an empty list stands for missing values. A list of the wrong length makes its whole row so.
///
/// @param spans the values in an entry of each level, and last the 1 of a value itself
@SuppressWarnings("ArrayRecordComponent")
record VectorBatch(
    ByteSource source,
    long firstRow,
    long rowCount,
    List<ListEntries> levels,
    int[] spans,
    ValueRun items,
    @Nullable TensorOrder order)
    implements Batch {

  /// Takes what a walk finds, in the order of the rows. `at` counts the values that come before.
  interface Visitor {
    default void values(long at, long count, long firstItem) {}

    default void missing(long at, long count) {}

    void wrong(long at, int depth, long length);
  }

  @Override
  public void read(ValueReader reader, long row, int count, MemorySegment target) {
    Precision precision = reader.precision();
    BitSet wrongRows = new BitSet();
    Visitor filler =
        new Visitor() {
          @Override
          public void values(long at, long values, long firstItem) {
            int size = precision.bytes();
            reader.read(items, firstItem, target.asSlice(at * size, values * size));
          }

          @Override
          public void missing(long at, long values) {
            for (long i = 0; i < values; i++) {
              precision.setMissing(target, at + i);
            }
          }

          @Override
          public void wrong(long at, int depth, long length) {
            wrongRows.set((int) (at / spans[0]));
          }
        };
    walk(reader.access(), 0, row, count, 0, filler);
    wrongRows.stream().forEach(wrong -> filler.missing((long) wrong * spans[0], spans[0]));
    if (order != null) {
      order.restore(target, precision.bytes());
    }
  }

  /// Adds the rows that hold a list of the wrong length to `found`. It reads no values.
  void findWrong(ByteAccess access, WrongVectors found) {
    long[] lastRow = {-1};
    walk(
        access,
        0,
        0,
        rowCount,
        0,
        (at, depth, length) -> {
          long row = firstRow + at / spans[0];
          if (row != lastRow[0] && spans[depth] == spans[0]) {
            found.addLength(row, length * spans[depth + 1]);
          } else if (row != lastRow[0]) {
            found.addShape(row);
          }
          lastRow[0] = row;
        });
  }

  /// Visits `count` entries of a level, and goes down with each run whose items lie side by side.
  private void walk(
      ByteAccess access, int depth, long first, long count, long at, Visitor visitor) {
    if (depth == levels.size()) {
      visitor.values(at, count, first);
      return;
    }
    ListEntries level = levels.get(depth);
    int span = spans[depth];
    long size = span % spans[depth + 1] == 0 ? span / spans[depth + 1] : -1;
    if (level.isGapless() && level.shape().size() == size) {
      walk(access, depth + 1, first * size, count * size, at, visitor);
      return;
    }
    for (long done = 0; done < count; done += ListEntries.MOST_AT_ONCE) {
      int entries = (int) Math.min(ListEntries.MOST_AT_ONCE, count - done);
      ListEntries.Ranges lists = level.read(access, first + done, entries);
      for (int i = 0, end; i < entries; i = end) {
        long place = at + (done + i) * span;
        long length = lists.lengths()[i];
        end = i + 1;
        if (length == 0) {
          visitor.missing(place, span);
        } else if (length != size) {
          visitor.wrong(place, depth, length);
        } else {
          while (end < entries
              && lists.lengths()[end] == size
              && lists.starts()[end] == lists.starts()[end - 1] + size) {
            end++;
          }
          walk(access, depth + 1, lists.starts()[i], (end - i) * size, place, visitor);
        }
      }
    }
  }
}
