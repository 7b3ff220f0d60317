package dev.rowsieve.formats.sparse;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.formats.io.Origin;
import dev.rowsieve.formats.matrix.Description;
import dev.rowsieve.formats.matrix.Entries;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.matrix.Part;
import dev.rowsieve.formats.text.Chunk;
import dev.rowsieve.formats.text.Encodings;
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
public final class MatrixMarketInput {
  private static final String BANNER = "%%matrixmarket";
  private static final int HEAD_BYTES = 64 << 10;
  private static final long MOST_ROWS = 1L << 48;

  private final Origin origin;
  private final boolean isArray;
  private final boolean isPattern;

  /// What an entry's mirror image is multiplied by; 0 if there is none.
  private final int mirror;

  private final long rowCount;
  private final int columnCount;
  private final long entryCount;
  private final EntryText text;

  private MatrixMarketInput(Origin origin, List<String> banner, Words sizes) throws Words.BadLine {
    this.origin = origin;
    isArray = banner.get(2).equals("array");
    isPattern = banner.get(3).equals("pattern");
    mirror = banner.get(4).equals("general") ? 0 : banner.get(4).equals("skew-symmetric") ? -1 : 1;
    rowCount = sizes.index(0, MOST_ROWS, ' ');
    columnCount = (int) sizes.index(0, Description.MOST_COLUMNS, ' ');
    if (mirror != 0 && rowCount != columnCount) {
      throw new Words.BadLine("a symmetric matrix is not square");
    }
    long values =
        mirror == 0 ? (long) ((double) rowCount * columnCount) : rowCount * (rowCount + mirror) / 2;
    entryCount = isArray ? values : sizes.index(0, Long.MAX_VALUE, ' ');
    sizes.endLine();
    text = new EntryText(origin, sizes.position(), sizes.line() + 1, '%', this::parse);
  }

  public static boolean starts(String head) {
    return head.regionMatches(true, 0, BANNER, 0, BANNER.length());
  }

  public static Part open(Origin encoded) {
    Origin origin = Encodings.decoded(encoded, Encodings.detect(encoded));
    List<String> banner = banner(origin);
    for (int size = HEAD_BYTES; ; size *= 4) {
      byte[] head = origin.head(size);
      Words words = new Words(Chunk.of(head, head.length < size), '%');
      if (words.findLine()) {
        try {
          return new MatrixMarketInput(origin, banner, words).entries();
        } catch (Words.BadLine e) {
          throw EntryText.refusal(origin, words.line() + 1L, e);
        }
      }
      if (head.length < size || size >= Origin.LONGEST_HEAD) {
        throw origin.refusal(
            "the Matrix Market file has no line with its size. Copy or write it again.");
      }
    }
  }

  private static List<String> banner(Origin origin) {
    String line = new String(origin.head(1024), ISO_8859_1).lines().findFirst().orElse("");
    List<String> banner = List.of(line.toLowerCase(Locale.ROOT).strip().split("\\s+", -1));
    if (!String.join(" ", banner)
            .matches(
                BANNER
                    + " matrix (coordinate|array) (real|double|integer|unsigned-integer|pattern) (general|symmetric|skew-symmetric|hermitian)")
        || banner.containsAll(List.of("array", "pattern"))) {
      throw origin.refusal(
          banner.contains("complex")
              ? "the matrix is complex. Save its real part or its magnitude."
              : "the first line is not the Matrix Market banner of a real matrix. Write the file again.");
    }
    return banner;
  }

  private Entries entries() {
    if (entryCount > origin.mostBytes() / 2) {
      throw wrongCount("it has room for fewer");
    }
    return new Entries(
        new Description("mtx", rowCount, columnCount, NumberType.FLOAT64),
        (reading, sink) -> {
          long found = text.read(reading, new Placer(sink));
          if (found != entryCount) {
            throw wrongCount(found + " follow");
          }
          return new Entries.Shape(rowCount, columnCount, 0);
        });
  }

  private void parse(Words words, int record, EntryList entries) throws Words.BadLine {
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
  private final class Placer implements EntryText.Taker {
    private final Entries.Sink sink;
    private long row = mirror < 0 ? 1 : 0;
    private int column;

    Placer(Entries.Sink sink) {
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
    return origin.refusal(
        "the header promises "
            + entryCount
            + " entries, but "
            + finding
            + ". The file is truncated or damaged: copy it again.");
  }
}
