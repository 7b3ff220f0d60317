package dev.rowsieve.formats.csv;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rowsieve.engine.Resources;
import dev.rowsieve.engine.RowSource;
import dev.rowsieve.formats.io.OutputFile;
import dev.rowsieve.formats.io.RowAppender;
import dev.rowsieve.formats.io.RowChunks;
import dev.rowsieve.formats.matrix.Description;
import dev.rowsieve.formats.matrix.NumberType;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;

/// Writes rows as comma-separated text whose numbers read back exactly. There is a header if the
/// columns have names. A null is `NA`.
public final class CsvAppender implements RowAppender {
  private static final int BUFFER_VALUES = 1 << 14;

  private final RowAppender bytes;
  private final NumberType type;
  private final int columnCount;

  public CsvAppender(OutputFile file, Description matrix) throws IOException {
    List<String> names = matrix.columnNames();
    String header = names.stream().map(CsvText::cell).collect(Collectors.joining(",", "", "\n"));
    bytes = RowAppender.after(names.isEmpty() ? new byte[0] : header.getBytes(UTF_8), file);
    type = matrix.type();
    columnCount = matrix.columnCount();
  }

  /// Streams `rows` to a new file, and formats them on all threads.
  public static void write(Path path, RowSource rows, Resources resources) throws IOException {
    Description matrix =
        new Description(
            "csv", rows.rowCount(), rows.columnCount(), NumberType.of(rows.precision()));
    try (OutputFile file = new OutputFile(path)) {
      CsvAppender appender = new CsvAppender(file, matrix);
      new RowChunks(
              "writing rows",
              rows.rowCount(),
              Math.max(1, BUFFER_VALUES / rows.columnCount()),
              resources)
          .map(
              (firstRow, count) -> {
                try (Arena arena = Arena.ofConfined();
                    RowSource.Reader reader = rows.newReader()) {
                  MemorySegment chunk = arena.allocate(count * matrix.rowBytes(), Long.BYTES);
                  reader.read(firstRow, count, chunk);
                  return appender.text(chunk);
                }
              },
              appender.bytes::append);
    }
  }

  @Override
  public void append(MemorySegment rows) throws IOException {
    bytes.append(text(rows));
  }

  private MemorySegment text(MemorySegment rows) {
    StringBuilder text = new StringBuilder();
    for (long i = 0; i < rows.byteSize() / type.bytes(); i++) {
      appendValue(text, rows, i);
      text.append((i + 1) % columnCount == 0 ? '\n' : ',');
    }
    return MemorySegment.ofArray(text.toString().getBytes(ISO_8859_1));
  }

  private void appendValue(StringBuilder text, MemorySegment rows, long index) {
    if (type.exceedsFloats()) {
      long value = rows.getAtIndex(ValueLayout.JAVA_LONG_UNALIGNED, index);
      text.append(type == NumberType.INT64 ? Long.toString(value) : Long.toUnsignedString(value));
      return;
    }
    double value = type.get(rows, index);
    if (type.kind() != 'f') {
      text.append((long) value);
    } else if (Double.isNaN(value)
        && type == NumberType.of(type.precision())
        && type.precision().isMissing(rows, index)) {
      text.append("NA");
    } else {
      text.append(value);
    }
  }
}
