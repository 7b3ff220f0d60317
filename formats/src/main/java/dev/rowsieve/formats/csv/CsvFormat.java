package dev.rowsieve.formats.csv;

import dev.rowsieve.engine.Precision;
import dev.rowsieve.engine.refusal.OptionNames;
import dev.rowsieve.formats.bytes.ByteSource;
import dev.rowsieve.formats.copy.RowCopy;
import dev.rowsieve.formats.format.CsvOptions;
import dev.rowsieve.formats.format.InputFormat;
import dev.rowsieve.formats.format.InputHead;
import dev.rowsieve.formats.format.InputOptions;
import dev.rowsieve.formats.matrix.Description;
import dev.rowsieve.formats.matrix.ReadingMemory;
import dev.rowsieve.formats.matrix.SequentialMatrix;
import dev.rowsieve.formats.matrix.StoredMatrix;
import dev.rowsieve.formats.summary.TextLayout;
import dev.rowsieve.formats.table.Quoted;
import dev.rowsieve.formats.text.Encodings;
import dev.rowsieve.formats.text.TextCopier;
import dev.rowsieve.formats.text.TextFeed;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/// Opens a table of delimited text. Its start decides how all of it is read.
public final class CsvFormat extends InputFormat {
  private static final int MOST_CELLS = 1 << 21;

  /// `rows` and `dialect` are null if the text has none.
  private record OpenTable(
      StoredMatrix matrix,
      @Nullable Charset charset,
      TextFeed.@Nullable RowSyntax rows,
      @Nullable CsvDialect dialect) {}

  public CsvFormat() {
    super("csv", OptionGroup.SELECT, OptionGroup.ID, OptionGroup.CSV);
  }

  @Override
  public Evidence recognise(InputHead head) {
    return plausibleIf(head.text() != null);
  }

  @Override
  public StoredMatrix open(ByteSource encoded, InputOptions input) {
    return table(encoded, input).matrix();
  }

  @Override
  public RowCopy copy(ByteSource encoded, InputOptions input) {
    OpenTable table = table(encoded, input);
    CsvDialect dialect = table.dialect();
    return RowCopy.takingEdits(
        dialect == null || !dialect.choice().isList(),
        (rows, out, context, passed) -> {
          try (TextCopier copier = new TextCopier(encoded, table.charset(), out, context)) {
            if (table.rows() == null || dialect == null) {
              RowCopy.requireRowCount(encoded, rows, 0);
              copier.finish();
            } else {
              copier.finish(table.rows(), rows, new CellEditor(dialect), passed);
            }
          }
        });
  }

  private static OpenTable table(ByteSource encoded, InputOptions input) {
    CsvOptions options = input.csv();
    Charset charset = options.encoding() == null ? Encodings.detect(encoded) : options.encoding();
    ByteSource source = Encodings.decoded(encoded, charset);
    SampleGrid grid = DelimiterSniffer.sample(source, input);
    // A shard may be a header alone.
    if (grid.lines.isEmpty()
        || (grid.rows.isEmpty() && grid.lines.size() == 1 && grid.lines.getFirst().width() > 1)) {
      return new OpenTable(SequentialMatrix.empty("csv"), null, null, null);
    }
    if (grid.numeric.isEmpty()) {
      throw source.refusal(
          "no column of this text holds numbers. Line "
              + grid.lines.getLast().number()
              + " starts with "
              + Quoted.of(grid.texts(grid.lines.getLast()).getFirst())
              + OptionNames.spell(". If it is a table, name its `delimiter` or its `encoding`."));
    }
    if (options.delimiter() == null
        && options.skip() == null
        && options.header() == null
        && Prose.fills(grid)) {
      throw source.refusal(
          OptionNames.spell(
              "this is prose, not a table: most lines are sentences, and few have numbers in the same places. If it does hold a table, name its `delimiter`, or `skip` the lines above it."));
    }
    if (grid.width > MOST_CELLS) {
      throw source.refusal("a line has over " + MOST_CELLS + " cells. Save the matrix as .npy.");
    }
    ReadingMemory.requireRoomToOpen(
        input.io().opening().forFile(source), grid.width, () -> Precision.FLOAT64);
    TableHeading heading = TableHeading.find(source, grid, options);
    DecimalMarks marks = new DecimalMarks(source, grid, heading.firstRow());
    if (options.delimiter() == null && options.decimal() == null) {
      marks.requireRealDelimiter(heading);
    }
    CsvDialect dialect =
        new CsvColumns(source, grid, heading, input.wanted())
            .dialect(column -> options.decimal() == null ? marks.of(column) : options.decimal());
    TextFeed.RowSyntax rows =
        new TextFeed.RowSyntax(
            dialect.start(),
            dialect.firstLine(),
            dialect.columnCount(),
            Math.max(dialect.width(), dialect.columnCount()),
            dialect.choice().description().names().ids().size(),
            CellScanner.cutter(dialect.syntax()),
            chunks -> new RowParser(dialect, chunks));
    Description table = dialect.choice().description();
    StoredMatrix matrix =
        new SequentialMatrix(
            table.named("csv", table.names().withDialect(summary(dialect, heading, charset))),
            context -> {
              dialect.choice().warnings().forEach(context.warnings());
              if (heading.doubt() != null) {
                context.warnings().accept(source.name() + ": " + heading.doubt());
              }
              return new TextFeed(source, rows, context, _ -> {});
            });
    return new OpenTable(matrix, charset, rows, dialect);
  }

  private static TextLayout summary(
      CsvDialect dialect, TableHeading heading, @Nullable Charset charset) {

    boolean hasCommas =
        dialect.choice().values().stream().anyMatch(column -> dialect.marks()[column] == ',');
    return new TextLayout(
        new TextLayout.CsvLayout(
            String.valueOf((char) dialect.syntax().delimiter()),
            hasCommas ? "," : ".",
            charset == null ? "auto" : charset.name(),
            heading.header() == null ? 0 : heading.header().number(),
            dialect.firstLine()),
        null);
  }
}
