package dev.rowsieve.formats.result;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.rowsieve.engine.Reason;
import dev.rowsieve.engine.Verdicts;
import java.util.Locale;
import java.util.StringJoiner;

/// The text of `outliers.csv`. Numbers read back exactly; one that a row lacks is an empty cell.
final class OutlierTable {
  private static final String[] REASONS_BY_FLAGS = reasonsByFlags();

  private OutlierTable() {}

  static byte[] header() {
    return "row,reason,score,norm,residual\n".getBytes(ISO_8859_1);
  }

  /// One line for each flagged row.
  static byte[] lines(long firstRow, Verdicts verdicts) {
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
        text.append('\n');
      }
    }
    return text.toString().getBytes(ISO_8859_1);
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
