package dev.rowsieve.formats.sparse;

import dev.rowsieve.formats.bytes.ByteSource;
import dev.rowsieve.formats.copy.CopyProgress;
import dev.rowsieve.formats.copy.RowCopy;
import dev.rowsieve.formats.format.CsvOptions;
import dev.rowsieve.formats.format.InputFormat;
import dev.rowsieve.formats.format.InputHead;
import dev.rowsieve.formats.format.InputOptions;
import dev.rowsieve.formats.matrix.ColumnRoles;
import dev.rowsieve.formats.matrix.Description;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.matrix.SparseMatrix;
import dev.rowsieve.formats.matrix.StoredMatrix;
import dev.rowsieve.formats.summary.LeftOutColumn;
import dev.rowsieve.formats.summary.TextLayout;
import dev.rowsieve.formats.table.ModelColumns;
import dev.rowsieve.formats.table.Quoted;
import dev.rowsieve.formats.text.Encodings;
import dev.rowsieve.formats.text.TextCopier;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Objects;

/// Opens LIBSVM text, in which a line is a row. Only the entries are read. Indices count from 1,
/// unless a comment says otherwise or any is 0.
///
/// ```text
/// [label[,label...][:weight]] [qid:n] index:value ... [# comment]
/// ```
public final class LibsvmFormat extends InputFormat {
  private static final String LINE =
      "([-+.,\\deE]++(:[-+.\\deE]++)?[ \\t]++)?((qid|sid|cost):[.\\d]++[ \\t]++)*+\\d++:[-+.\\w]++([ \\t]++\\d++:[-+.\\w]*+){0,3}+([ \\t].*)?";

  /// A line with a label and no entries.
  private static final String LABEL_ALONE = "[-+.,\\deE]++(:[-+.\\deE]++)?([ \\t]++qid:\\d++)?";

  /// What SVMlight allows between the label and the entries.
  private static final List<String> ATTRIBUTES = List.of("qid:", "sid:", "cost:");

  public LibsvmFormat() {
    super("libsvm", OptionGroup.COLUMNS);
  }

  @Override
  public Evidence recognise(InputHead head) {
    String text = head.options().csv().equals(CsvOptions.AUTO) ? head.text() : null;
    return certainIf(text != null && starts(text));
  }

  /// Whether the first lines with more than a label are of this form.
  private static boolean starts(String head) {
    List<String> lines =
        head.lines()
            .map(line -> line.split("#", 2)[0].strip())
            .filter(line -> line.indexOf(':') >= 0 || line.indexOf(' ') >= 0)
            .filter(line -> !line.matches(LABEL_ALONE) || line.matches(LINE))
            .limit(5)
            .toList();
    // The last line, and the last word of it, may be cut short.
    List<String> whole = lines.size() > 1 ? lines.subList(0, lines.size() - 1) : lines;
    return !whole.isEmpty()
        && whole.stream()
            .allMatch(
                line ->
                    line.matches(LINE)
                        && Arrays.stream(line.split("[ \\t]+", 6))
                            .limit(4)
                            .skip(1)
                            .allMatch(word -> word.contains(":")));
  }

  /// With no `--columns` and no model, the highest index gives the width.
  @Override
  public StoredMatrix open(ByteSource encoded, InputOptions options) {
    Integer columnCount = options.columnCount();
    ModelColumns fitted = options.wanted().fitted();

    ByteSource source = Encodings.decoded(encoded, Encodings.detect(encoded));
    int most = Objects.requireNonNullElse(columnCount, Description.MOST_COLUMNS);
    LibsvmSample sample = LibsvmSample.of(source);
    Integer stated = sample.firstIndex();
    boolean fromZero = stated == null ? fitted != null && fitted.countsFromZero() : stated == 0;
    int least = Objects.requireNonNullElse(stated, 0);
    EntryText text =
        lines(
            source,
            options,
            (words, row, entries) -> {
              skipLabels(words, sample.hasWeights());
              while (words.hasWord()) {
                entries.add(row, (int) words.index(least, most, ':'), words.number());
              }
            });
    ColumnRoles names =
        new ColumnRoles(
            List.of(),
            false,
            List.of(new LeftOutColumn("label", "float64")),
            List.of(),
            stated == null ? null : new TextLayout(null, stated));
    return new SparseMatrix(
        new Description(
            "libsvm",
            Description.UNKNOWN,
            Objects.requireNonNullElse(columnCount, Description.UNKNOWN),
            NumberType.FLOAT64,
            names),
        (context, sink) -> {
          if (sample.mayHaveWeights()) {
            context
                .warnings()
                .accept(
                    source.name()
                        + ": it is ambiguous whether the first pair of each line is index:value or"
                        + " label:weight. It was read as an entry. If it is a label, remove the weights.");
          }
          IntSummaryStatistics indices = new IntSummaryStatistics();
          long rowCount =
              text.read(
                  context,
                  (entries, firstRow) -> {
                    for (int i = 0; i < entries.size; i++) {
                      indices.accept(entries.columns[i]);
                      sink.add(firstRow + entries.rows[i], entries.columns[i], entries.values[i]);
                    }
                  });
          return new SparseMatrix.Extent(
              rowCount,
              Math.max(0, indices.getMax()) + 1,
              fromZero || indices.getMin() == 0 ? 0 : 1);
        });
  }

  @Override
  public RowCopy copy(ByteSource encoded, InputOptions options) {
    Charset charset = Encodings.detect(encoded);
    EntryText text = lines(Encodings.decoded(encoded, charset), options, (_, _, _) -> {});
    return (rows, out, context, passed) -> {
      CopyProgress progress = new CopyProgress(rows, (double) rows.rowCount(), context, passed);
      try (TextCopier copier = new TextCopier(encoded, charset, out, context)) {
        EntryText.LineVisitor dropUnchosen =
            (chunk, words, row) -> {
              long start = chunk.position(words.lineStart());
              words.skipLine();
              if (row < rows.rowCount() && !rows.takes(row)) {
                copier.drop(start, chunk.position(words.position()));
              }
            };
        RowCopy.requireRowCount(encoded, rows, text.copy(copier, progress, dropUnchosen));
        copier.finish();
      }
      progress.finish();
    };
  }

  private static EntryText lines(
      ByteSource source, InputOptions options, EntryText.LineParser parser) {
    return new EntryText(source, 0, 1, '#', options.missing(), parser);
  }

  /// A line that has no label starts with a blank, so its first pair is never a weighted label.
  private static void skipLabels(WordScanner words, boolean hasWeights) throws WordScanner.BadLine {
    boolean isWeighted = hasWeights && words.isAtLineStart();
    for (int place = 0;
        words.hasWord() && ((isWeighted && place == 0) || !words.startsWithIndex(':'));
        place++) {
      String word = words.word();
      boolean isLabel = place == 0 && (isWeighted || word.indexOf(':') < 0);
      if (!isLabel && ATTRIBUTES.stream().noneMatch(word::startsWith)) {
        throw new WordScanner.BadLine(Quoted.of(word) + " is not of the form index:value");
      }
    }
  }
}
