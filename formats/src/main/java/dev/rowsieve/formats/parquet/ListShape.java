package dev.rowsieve.formats.parquet;

import dev.rowsieve.formats.parquet.footer.Leaf;
import dev.rowsieve.formats.parquet.page.ColumnReader;
import dev.rowsieve.formats.parquet.page.PageLimits;
import dev.rowsieve.formats.table.ListLengths;
import java.util.List;
import java.util.stream.Stream;

/// The lengths of a column's first lists, at each depth of nesting.
final class ListShape {
  /// Outermost first.
  private final List<ListLengths> depths;

  /// Reads levels alone.
  ListShape(ParquetFile file, Leaf leaf) {
    depths = Stream.generate(ListLengths::new).limit(leaf.maxRepetition()).toList();
    long[] open = new long[depths.size()];
    try (ColumnReader column = file.reader(List.of(leaf), PageLimits.LEVELS_ALONE)) {
      while (depths.getFirst().wantsMore() && column.hasNext()) {
        do {
          int run = column.run();
          int repetition = column.repetition();
          int count = repetition == open.length ? run : 1;
          column.pass(count);
          closeLists(open, Math.max(1, repetition));
          for (int depth = Math.max(0, repetition - 1);
              depth < leaf.depthAt(column.definition());
              depth++) {
            open[depth] += count;
          }
        } while (column.continuesRow());
        closeLists(open, 1);
        depths.getFirst().add(open[0]);

        open[0] = 0;
      }
    }
  }

  private void closeLists(long[] open, int from) {
    for (int depth = from; depth < open.length; depth++) {
      if (open[depth] > 0) {
        depths.get(depth).add(open[depth]);
        open[depth] = 0;
      }
    }
  }

  /// Those of the rows, in values.
  ListLengths lengths() {
    return ListLengths.nested(depths);
  }

  /// The values in a list at each depth, and last the 1 of a value itself.
  int[] spans(int width) {
    return ListLengths.spans(depths, width);
  }
}
