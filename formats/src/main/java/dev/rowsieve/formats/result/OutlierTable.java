package dev.rowsieve.formats.result;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rowsieve.engine.Reason;
import dev.rowsieve.engine.Verdicts;
import dev.rowsieve.engine.model.AppliedRows;
import dev.rowsieve.formats.csv.CsvText;
import dev.rowsieve.formats.matrix.ColumnRoles;
import dev.rowsieve.formats.table.IdRun;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;

/// Writes verdicts as CSV. Numbers read back exactly, and a number that a row lacks is an empty
/// cell.
public final class OutlierTable {
  private static final String[] REASONS_BY_FLAGS = reasonsByFlags();

  private OutlierTable() {}

  /// `rank` counts the coordinates at the end of a line.
  public static byte[] header(List<ColumnRoles.Id> ids, int rank) {
    StringBuilder text = new StringBuilder("row,reason,score,norm,residual");
    for (ColumnRoles.Id column : ids) {
      text.append(',').append(CsvText.cell(column.name()));
    }
    for (int j = 1; j <= rank; j++) {
      text.append(",pc").append(j);
    }
    return text.append('\n').toString().getBytes(UTF_8);
  }

  /// Returns the lines of `outliers.csv` for the rows that `ids` covers.
  static MemorySegment flagged(AppliedRows rows, IdRun ids) {
    byte[] flags = rows.judged().flags();
    StringBuilder text = new StringBuilder(ids.to() - ids.from());
    for (int i = ids.from(); i < ids.to(); i++) {
      if (flags[i] != 0) {
        appendVerdict(text, rows, i, ids).append('\n');
      }
    }
    return MemorySegment.ofArray(text.toString().getBytes(UTF_8));
  }

  /// Returns a line for every row that `ids` covers, with any coordinates.
  public static byte[] all(AppliedRows rows, IdRun ids) {
    StringBuilder text = new StringBuilder();
    int rank = rows.coordinates().length / rows.count();
    for (int i = ids.from(); i < ids.to(); i++) {
      appendVerdict(text, rows, i, ids);
      for (int j = 0; j < rank; j++) {
        appendCell(text, rows.coordinates()[i * rank + j]);
      }
      text.append('\n');
    }
    return text.toString().getBytes(UTF_8);
  }

  private static StringBuilder appendVerdict(
      StringBuilder text, AppliedRows rows, int i, IdRun ids) {
    Verdicts verdicts = rows.judged();
    text.append(rows.firstRow() + i)
        .append(',')
        .append(REASONS_BY_FLAGS[verdicts.flags()[i] & 0xff]);
    appendCell(text, verdicts.scores()[i]);
    appendCell(text, verdicts.norms()[i]);
    appendCell(text, verdicts.residuals().length == 0 ? Double.NaN : verdicts.residuals()[i]);
    for (String cell : ids.texts(i)) {
      text.append(',').append(CsvText.cell(cell));
    }
    return text;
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
      StringJoiner label = new StringJoiner("+").setEmptyValue("retained");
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
