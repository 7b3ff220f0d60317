package dev.rowsieve.formats.sparse;

import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.formats.bytes.ByteSource;
import dev.rowsieve.formats.format.MissingValues;
import dev.rowsieve.formats.matrix.Description;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.matrix.SparseMatrix;
import java.util.List;

/// What the banner and the line of sizes say of one Matrix Market file, and its entries.
final class MatrixMarketFile {
  private static final long MOST_ROWS = 1L << 48;

  final ByteSource source;
  final boolean isArray;
  final boolean isSigned;
  private final boolean isPattern;

  /// What an entry's mirror image is multiplied by; 0 if there is none.
  final int mirror;

  final long rowCount;
  final int columnCount;
  final long entryCount;
  final EntryText text;

  /// The position of the line of sizes.
  final int sizesStart;

  MatrixMarketFile(ByteSource source, List<String> banner, WordScanner sizes, MissingValues missing)
      throws WordScanner.BadLine {
    this.source = source;
    isArray = banner.get(2).equals("array");
    isPattern = banner.get(3).equals("pattern");
    isSigned = !isPattern && !banner.get(3).equals("unsigned-integer");
    sizesStart = sizes.lineStart();
    mirror = banner.get(4).equals("general") ? 0 : banner.get(4).equals("skew-symmetric") ? -1 : 1;
    rowCount = sizes.index(0, MOST_ROWS, ' ');
    columnCount = (int) sizes.index(0, Description.MOST_COLUMNS, ' ');
    if (mirror != 0 && rowCount != columnCount) {
      throw new WordScanner.BadLine("a symmetric matrix is not square");
    }
    long values =
        mirror == 0 ? (long) ((double) rowCount * columnCount) : rowCount * (rowCount + mirror) / 2;
    entryCount = isArray ? values : sizes.index(0, Long.MAX_VALUE, ' ');
    sizes.endLine();
    text = new EntryText(source, sizes.position(), sizes.line() + 1, '%', missing, this::parse);
  }

  SparseMatrix entries() {
    if (entryCount > source.mostBytes() / 2) {
      throw wrongCount("it has room for fewer");
    }
    return new SparseMatrix(
        new Description("mtx", rowCount, columnCount, NumberType.FLOAT64),
        (context, sink) -> {
          requireEntryCount(text.read(context, new Placer(sink)));
          return new SparseMatrix.Extent(rowCount, columnCount, 0);
        });
  }

  void requireEntryCount(long found) {
    if (found != entryCount) {
      throw wrongCount(found + " follow");
    }
  }

  /// The row of the first value that an array lists in `column`.
  long firstRow(int column) {
    return mirror == 0 ? 0 : column + (mirror < 0 ? 1L : 0L);
  }

  private void parse(WordScanner words, int record, EntryList entries) throws WordScanner.BadLine {
    if (isArray) {
      entries.add(record, 0, words.number());
    } else {
      entries.add(
          words.index(1, rowCount, ' ') - 1,
          (int) words.index(1, columnCount, ' ') - 1,
          isPattern ? 1 : words.number());
    }
  }

  /// Gives the values of an array their places, and adds mirror images.
  private final class Placer implements EntryText.EntryConsumer {
    private final SparseMatrix.EntrySink sink;
    private long row = firstRow(0);
    private int column;

    Placer(SparseMatrix.EntrySink sink) {
      this.sink = sink;
    }

    @Override
    public void take(EntryList entries, long firstRecord) {
      if (firstRecord + entries.size > entryCount) {
        throw wrongCount("more follow");
      }
      for (int i = 0; i < entries.size; i++) {
        row = isArray ? row : entries.rows[i];
        column = isArray ? column : entries.columns[i];
        sink.add(row, column, entries.values[i]);
        if (mirror != 0 && row != column) {
          sink.add(column, (int) row, mirror * entries.values[i]);
        }
        if (++row == rowCount) {
          row = firstRow(++column);
        }
      }
    }
  }

  RowsieveException wrongCount(String finding) {
    return source.refusal(
        "the header promises "
            + entryCount
            + " entries, but "
            + finding
            + ". The file is truncated or damaged: copy it again.");
  }
}
