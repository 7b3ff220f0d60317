package dev.rowsieve.formats.sparse;

import dev.rowsieve.formats.io.Origin;
import dev.rowsieve.formats.matrix.Description;
import dev.rowsieve.formats.matrix.Entries;
import dev.rowsieve.formats.matrix.Names;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.matrix.Part;
import dev.rowsieve.formats.table.Fitted;
import dev.rowsieve.formats.table.Quoted;
import dev.rowsieve.formats.text.Encodings;
import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/// Opens LIBSVM text, in which a line is a row: `label [qid:n] index:value ... [# comment]`. The
/// labels are left out. Indices count from 1, unless any is 0.
public final class LibsvmInput {
  private static final Pattern LINE =
      Pattern.compile(
          "([-+.,\\deE]*+[ \\t]++)?(qid:\\d++[ \\t]++)?\\d++:[-+.\\w]++([ \\t]++\\d++:[-+.\\w]*+){0,3}+([ \\t].*)?");

  private LibsvmInput() {}

  /// Whether the first lines with more than a label are of this form.
  public static boolean starts(String head) {
    List<String> lines =
        head.lines()
            .map(line -> line.split("#", 2)[0].strip())
            .filter(line -> line.indexOf(':') >= 0 || line.indexOf(' ') >= 0)
            .limit(5)
            .toList();
    // The last line, and the last word of it, may be cut short.
    List<String> whole = lines.size() > 1 ? lines.subList(0, lines.size() - 1) : lines;
    return !whole.isEmpty()
        && whole.stream()
            .allMatch(
                line ->
                    LINE.matcher(line).matches()
                        && Arrays.stream(line.split("[ \\t]+", 6))
                            .limit(4)
                            .skip(1)
                            .allMatch(word -> word.contains(":")));
  }

  /// With no `columns` and no model, the highest index gives the width.
  public static Part open(Origin encoded, @Nullable Integer columns, @Nullable Fitted fitted) {
    Integer columnCount =
        columns == null && fitted != null ? Integer.valueOf(fitted.columnCount()) : columns;
    boolean fromZero = fitted != null && fitted.countsFromZero();
    Origin origin = Encodings.decoded(encoded, Encodings.detect(encoded));
    int most = Objects.requireNonNullElse(columnCount, Description.MOST_COLUMNS);
    EntryText text =
        new EntryText(
            origin, 0, 1, '#', (words, record, entries) -> parse(words, record, entries, most));
    Names names =
        new Names(
            List.of(), false, List.of(new Names.LeftOut("label", "float64")), List.of(), Map.of());
    return new Entries(
        new Description(
            "libsvm",
            Description.UNKNOWN,
            Objects.requireNonNullElse(columnCount, Description.UNKNOWN),
            NumberType.FLOAT64,
            names),
        (reading, sink) -> {
          IntSummaryStatistics indices = new IntSummaryStatistics();
          long rowCount =
              text.read(
                  reading,
                  (entries, firstRow) -> {
                    for (int i = 0; i < entries.size; i++) {
                      indices.accept(entries.columns[i]);
                      sink.add(firstRow + entries.rows[i], entries.columns[i], entries.values[i]);
                    }
                  });
          return new Entries.Shape(
              rowCount,
              Math.max(0, indices.getMax()) + 1,
              fromZero || indices.getMin() == 0 ? 0 : 1);
        });
  }

  private static void parse(Words words, int row, EntryList entries, int most)
      throws Words.BadLine {
    for (int leading = 0; words.hasWord() && !words.startsWithIndex(':'); leading++) {
      String word = words.word();
      if (leading > 1 || (leading == 0 ? word.indexOf(':') >= 0 : !word.startsWith("qid:"))) {
        throw new Words.BadLine(Quoted.of(word) + " is not of the form index:value");
      }
    }
    while (words.hasWord()) {
      entries.add(row, (int) words.index(0, most, ':'), words.number());
    }
  }
}
