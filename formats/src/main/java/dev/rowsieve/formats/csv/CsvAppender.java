package dev.rowsieve.formats.csv;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rowsieve.formats.matrix.Description;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.output.OutputFile;
import dev.rowsieve.formats.output.RowAppender;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SegmentAllocator;
import java.lang.foreign.ValueLayout;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// Writes rows as comma-separated text whose numbers read back exactly. There is a header if the
/// columns have names or there are ids, which come first. A missing value is `NA`, and a missing id
/// is an empty cell.
public final class CsvAppender implements RowAppender {

  private final RowAppender bytes;
  private final NumberType type;
  private final int columnCount;

  public CsvAppender(OutputFile file, Description matrix) throws IOException {
    List<String> names = new ArrayList<>();
    matrix.names().ids().forEach(id -> names.add(id.name()));
    if (!names.isEmpty() && matrix.columnNames().isEmpty()) {
      IntStream.range(0, matrix.columnCount()).forEach(column -> names.add("c" + column));
    }
    names.addAll(matrix.columnNames());
    String header =
        names.stream().map(CsvAppender::cell).collect(Collectors.joining(",", "", "\n"));
    bytes = RowAppender.after(names.isEmpty() ? new byte[0] : header.getBytes(UTF_8), file);
    type = matrix.type();
    columnCount = matrix.columnCount();
  }

  @Override
  public PendingWrite prepare(MemorySegment rows, SegmentAllocator spare) {
    MemorySegment text = text(rows, List.of());
    return () -> bytes.append(text);
  }

  @Override
  public void append(MemorySegment rows) throws IOException {
    append(rows, List.of());
  }

  @Override
  public void append(MemorySegment rows, List<List<@Nullable String>> ids) throws IOException {
    bytes.append(text(rows, ids));
  }

  /// A line that starts with a bare `#` would be read as a comment.
  private static String cell(@Nullable String text) {
    String cell = text == null ? "" : CsvText.cell(text);
    return cell.startsWith("#") ? '"' + cell + '"' : cell;
  }

  private MemorySegment text(MemorySegment rows, List<List<@Nullable String>> ids) {
    StringBuilder text = new StringBuilder();
    for (long i = 0; i < rows.byteSize() / type.bytes(); i++) {
      for (int id = 0; id < ids.size() && i % columnCount == 0; id++) {
        text.append(cell(ids.get(id).get((int) (i / columnCount)))).append(',');
      }
      appendValue(text, rows, i);
      text.append((i + 1) % columnCount == 0 ? '\n' : ',');
    }
    return MemorySegment.ofArray(text.toString().getBytes(UTF_8));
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
