package dev.rowsieve.formats.sparse;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.formats.bytes.ByteSource;
import dev.rowsieve.formats.format.InputFormat;
import dev.rowsieve.formats.format.InputHead;
import dev.rowsieve.formats.format.InputOptions;
import dev.rowsieve.formats.format.MissingValues;
import dev.rowsieve.formats.matrix.Description;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.matrix.SparseMatrix;
import dev.rowsieve.formats.matrix.StoredMatrix;
import dev.rowsieve.formats.text.Encodings;
import dev.rowsieve.formats.text.TextChunk;
import java.util.List;
import java.util.Locale;

/// Opens a Matrix Market file. Indices count from 1, and a symmetric matrix lists one triangle.
///
/// ```text
/// %%MatrixMarket matrix coordinate real general       or: array, with values column by column
/// % comments
/// rows columns entries
/// row column value
/// ```
public final class MatrixMarketFormat extends InputFormat {
  private static final String BANNER = "%%matrixmarket";
  private static final int HEAD_BYTES = 64 << 10;
  private static final long MOST_ROWS = 1L << 48;

  public MatrixMarketFormat() {
    super("mtx");
  }

  @Override
  public Evidence recognise(InputHead head) {
    String text = head.text();
    return certainIf(text != null && text.regionMatches(true, 0, BANNER, 0, BANNER.length()));
  }

  @Override
  public StoredMatrix open(ByteSource encoded, InputOptions options) {

    ByteSource source = Encodings.decoded(encoded, Encodings.detect(encoded));
    List<String> banner = banner(source);
    for (int size = HEAD_BYTES; ; size *= 4) {
      byte[] head = source.head(size);
      WordScanner words =
          new WordScanner(TextChunk.of(head, head.length < size), '%', MissingValues.NONE);
      if (words.findLine()) {
        try {
          return new Header(source, banner, words, options.missing()).entries();
        } catch (WordScanner.BadLine e) {
          throw EntryText.refusal(source, words.line() + 1L, e);
        }
      }
      if (head.length < size || size >= ByteSource.LONGEST_HEAD) {
        throw source.refusal(
            "the Matrix Market file has no line with its size. Copy or write it again.");
      }
    }
  }

  private static List<String> banner(ByteSource source) {
    String line = new String(source.head(1024), ISO_8859_1).lines().findFirst().orElse("");
    List<String> banner = List.of(line.toLowerCase(Locale.ROOT).strip().split("\\s+", -1));
    if (!String.join(" ", banner)
            .matches(
                BANNER
                    + " matrix (coordinate|array) (real|double|integer|unsigned-integer|pattern) (general|symmetric|skew-symmetric|hermitian)")
        || banner.containsAll(List.of("array", "pattern"))) {
      throw source.refusal(
          banner.contains("complex")
              ? "the matrix is complex. Save its real part or its magnitude."
              : "the first line is not the Matrix Market banner of a real matrix. Write the file again.");
    }
    return banner;
  }

  /// What the banner and the line of sizes say of one file.
  private static final class Header {
    private final ByteSource source;
    private final boolean isArray;
    private final boolean isPattern;

    /// What an entry's mirror image is multiplied by; 0 if there is none.
    private final int mirror;

    private final long rowCount;
    private final int columnCount;
    private final long entryCount;
    private final EntryText text;

    Header(ByteSource source, List<String> banner, WordScanner sizes, MissingValues missing)
        throws WordScanner.BadLine {
      this.source = source;
      isArray = banner.get(2).equals("array");
      isPattern = banner.get(3).equals("pattern");
      mirror =
          banner.get(4).equals("general") ? 0 : banner.get(4).equals("skew-symmetric") ? -1 : 1;
      rowCount = sizes.index(0, MOST_ROWS, ' ');
      columnCount = (int) sizes.index(0, Description.MOST_COLUMNS, ' ');
      if (mirror != 0 && rowCount != columnCount) {
        throw new WordScanner.BadLine("a symmetric matrix is not square");
      }
      long values =
          mirror == 0
              ? (long) ((double) rowCount * columnCount)
              : rowCount * (rowCount + mirror) / 2;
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
            long found = text.read(context, new Placer(sink));
            if (found != entryCount) {
              throw wrongCount(found + " follow");
            }
            return new SparseMatrix.Extent(rowCount, columnCount, 0);
          });
    }

    private void parse(WordScanner words, int record, EntryList entries)
        throws WordScanner.BadLine {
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
      private long row = mirror < 0 ? 1 : 0;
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
            column++;
            row = mirror == 0 ? 0 : column + (mirror < 0 ? 1L : 0L);
          }
        }
      }
    }

    private RowsieveException wrongCount(String finding) {
      return source.refusal(
          "the header promises "
              + entryCount
              + " entries, but "
              + finding
              + ". The file is truncated or damaged: copy it again.");
    }
  }
}
