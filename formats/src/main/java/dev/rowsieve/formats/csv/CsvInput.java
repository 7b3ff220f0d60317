package dev.rowsieve.formats.csv;

import dev.rowsieve.formats.io.Origin;
import dev.rowsieve.formats.matrix.Description;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.matrix.Part;
import dev.rowsieve.formats.matrix.Sequential;
import dev.rowsieve.formats.table.Choice;
import dev.rowsieve.formats.table.ColumnChoice;
import dev.rowsieve.formats.table.Field;
import dev.rowsieve.formats.table.Fitted;
import dev.rowsieve.formats.table.ListLengths;
import dev.rowsieve.formats.table.Quoted;
import dev.rowsieve.formats.table.Wanted;
import dev.rowsieve.formats.text.Encodings;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/// Opens a table of delimited text. Its start decides how all of it is read.
public final class CsvInput {
  private static final int MOST_CELLS = 1 << 21;

  private CsvInput() {}

  public static Part open(Origin encoded, Wanted wanted, CsvOptions options) {
    Charset charset = options.encoding() == null ? Encodings.detect(encoded) : options.encoding();
    Origin origin = Encodings.decoded(encoded, charset);
    Grid grid = Sniffer.sample(origin, options);
    // A shard may be a header alone.
    if (grid.lines.isEmpty()
        || (grid.rows.isEmpty() && grid.lines.size() == 1 && grid.lines.getFirst().width() > 1)) {
      return Sequential.empty("csv");
    }
    if (grid.numeric.isEmpty()) {
      throw origin.refusal(
          "no column of this text holds numbers. Line "
              + grid.lines.getLast().number()
              + " starts with "
              + Quoted.of(grid.texts(grid.lines.getLast()).getFirst())
              + ". If it is a table, name its --delimiter or its --encoding.");
    }
    if (grid.width > MOST_CELLS) {
      throw origin.refusal("a line has over " + MOST_CELLS + " cells. Save the matrix as .npy.");
    }
    Heading heading = Heading.find(origin, grid, options);
    DecimalMarks marks = new DecimalMarks(origin, grid, heading.firstRow());
    if (options.delimiter() == null && options.decimal() == null) {
      marks.requireRealDelimiter(heading);
    }
    Dialect dialect =
        dialect(
            origin,
            grid,
            heading,
            wanted,
            column -> options.decimal() == null ? marks.of(column) : options.decimal());
    Description table = dialect.choice().description();
    return new Sequential(
        table.named("csv", table.names().withDialect(summary(dialect, heading, charset))),
        reading -> {
          if (heading.doubt() != null) {
            reading.warnings().accept(origin.name() + ": " + heading.doubt());
          }
          return new CsvFeed(origin, dialect, reading);
        });
  }

  private static Dialect dialect(
      Origin origin, Grid grid, Heading heading, Wanted wanted, IntUnaryOperator markOf) {
    List<Line> rows =
        grid.lines.stream()
            .filter(
                line -> line.start() >= heading.firstRow().start() && line.width() >= grid.width)
            .toList();
    List<Field> fields = new ArrayList<>();
    BitSet empty = new BitSet();
    for (int column = 0; column < Math.max(grid.width, heading.names().size()); column++) {
      String given = column < heading.names().size() ? heading.names().get(column) : "";
      boolean isIndex =
          column == 0
              && heading.header() != null
              && (given.isEmpty() || given.equals("Unnamed: 0"));
      int place = column;
      empty.set(column, rows.stream().noneMatch(row -> row.is(place, Line.NUMBER | Line.WORD)));
      boolean isData = grid.numeric.get(column) && !isIndex && !empty.get(column);
      String type =
          isData
              ? "float64"
              : empty.get(column) ? "empty" : grid.numeric.get(column) ? "index" : "text";
      fields.add(
          new Field(
              given.isEmpty() ? "c" + column : given,
              type,
              isData ? Field.Kind.NUMBER : Field.Kind.ON_REQUEST,
              NumberType.FLOAT64,
              1,
              Field.AsId.TEXT));
    }
    // With no header, the columns can only be in the model's order.
    Fitted fitted = wanted.fitted();
    boolean byPlace = heading.header() == null && fitted != null && fitted.mustMatch();
    Choice choice =
        new ColumnChoice(origin, fields, place -> new ListLengths())
            .choose("csv", byPlace ? new Wanted(wanted.select(), wanted.ids()) : wanted);
    byte[] marks = new byte[fields.size()];
    for (int column : choice.values()) {
      if (!empty.get(column) && grid.count(column, Line.NUMBER) == 0) {
        throw origin.wrongOption(
            Quoted.of(fields.get(column).name())
                + " holds text. Select columns of numbers, or carry it along with --id.");
      }
      marks[column] = (byte) markOf.applyAsInt(column);
      empty.clear(column);
    }
    choice.ids().forEach(empty::clear);
    if (!wanted.select().isEmpty() || fitted != null) {
      empty.clear();
    }
    Line first = heading.firstRow();
    return new Dialect(
        grid.delimiter,
        first.start(),
        first.number(),
        fields.stream().map(Field::name).toList(),
        marks,
        choice,
        empty);
  }

  private static Map<String, Object> summary(
      Dialect dialect, Heading heading, @Nullable Charset charset) {
    Map<String, Object> summary = new LinkedHashMap<>();
    boolean hasCommas =
        dialect.choice().values().stream().anyMatch(column -> dialect.marks()[column] == ',');
    summary.put("delimiter", String.valueOf((char) dialect.delimiter()));
    summary.put("decimal", hasCommas ? "," : ".");
    summary.put("encoding", charset == null ? "auto" : charset.name());
    summary.put("header_line", heading.header() == null ? 0 : heading.header().number());
    summary.put("first_row_line", dialect.firstLine());
    return summary;
  }
}
