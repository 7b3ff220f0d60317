package dev.rowsieve.formats.result;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rowsieve.engine.Reason;
import dev.rowsieve.engine.Verdicts;
import dev.rowsieve.formats.csv.CsvText;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/// The text of `outliers.csv`. Numbers read back exactly; one that a row lacks is an empty cell.
final class OutlierTable {
  private static final String[] REASONS_BY_FLAGS = reasonsByFlags();

  private OutlierTable() {}

  static byte[] header(List<String> idNames) {
    StringBuilder text = new StringBuilder("row,reason,score,norm,residual");
    for (String name : idNames) {
      text.append(',').append(CsvText.cell(name));
    }
    return text.append('\n').toString().getBytes(UTF_8);
  }

  /// One line for each flagged row. `ids` has the cells of each id column.
  static MemorySegment lines(long firstRow, Verdicts verdicts, List<List<@Nullable String>> ids) {
    byte[] flags = verdicts.flags();
    double[] scores = verdicts.scores();
    double[] norms = verdicts.norms();
    double[] residuals = verdicts.residuals();
    StringBuilder text = new StringBuilder(flags.length);
    for (int i = 0; i < flags.length; i++) {
      if (flags[i] != 0) {
        text.append(firstRow + i).append(',').append(REASONS_BY_FLAGS[flags[i] & 0xff]);
        appendCell(text, scores[i]);
        appendCell(text, norms[i]);
        appendCell(text, residuals.length == 0 ? Double.NaN : residuals[i]);
        for (List<@Nullable String> column : ids) {
          text.append(',').append(CsvText.cell(Objects.requireNonNullElse(column.get(i), "")));
        }
        text.append('\n');
      }
    }
    return MemorySegment.ofArray(text.toString().getBytes(UTF_8));
  }

  private static void appendCell(StringBuilder text, double value) {
    text.append(',');
    if (!Double.isNaN(value)) {
      text.append(value);
    }
  }

  private static String[] reasonsByFlags() {
    String[] labels = new String[1 << Byte.SIZE];
    for (int flags = 0; flags < labels.length; flags++) {
      StringJoiner label = new StringJoiner("+");
      for (Reason reason : Reason.values()) {
        if ((flags & reason.bit()) != 0) {
          label.add(reason.name().toLowerCase(Locale.ROOT));
        }
      }
      labels[flags] = label.toString();
    }
    return labels;
  }
}
