package dev.rowsieve.spark.cluster;

import dev.rowsieve.engine.Precision;
import dev.rowsieve.formats.arrow.StoredSchema;
import dev.rowsieve.formats.matrix.ColumnRoles;
import dev.rowsieve.formats.matrix.Description;
import dev.rowsieve.formats.table.ChosenColumns;
import dev.rowsieve.formats.table.ColumnChooser;
import dev.rowsieve.formats.table.ColumnRequest;
import dev.rowsieve.formats.table.ListLengths;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.StringType;
import org.jspecify.annotations.Nullable;

/// The columns of a table that make the matrix, chosen by the rules of the command line.
///
/// @param values has one column, which `decoder` reads
/// @param description with an unknown row count
public record MatrixColumns(
    NamedInput place,
    Dataset<Row> values,
    RowDecoder decoder,
    Description description,
    List<String> warnings) {
  private static final int TEXT_ROWS = 16;

  /// `metadata` is that of the table's first file, if it has files.
  public static MatrixColumns choose(
      NamedInput place,
      String format,
      Dataset<Row> table,
      Map<String, String> metadata,
      ColumnRequest wanted) {
    List<NamedField> columns = NamedField.allOf(table.schema());
    StoredSchema schema =
        new StoredSchema(
            place, columns.stream().map(NamedField::description).toList(), metadata::get);
    ChosenColumns choice =
        new ColumnChooser(place, schema.columns(), index -> lengths(table, columns.get(index)))
            .peeking(index -> firstText(table, columns.get(index)))
            .choose(format, wanted);
    if (choice.isList()) {
      NamedField list = columns.get(choice.values().getFirst());
      return new MatrixColumns(
          place,
          table.select(SparkColumns.values(list.field(), list.cells())),
          SparkColumns.decoder(list.field()),
          choice.description(),
          choice.warnings());
    }
    Precision precision = choice.description().type().precision();
    Column[] numbers =
        choice.values().stream()
            .map(index -> columns.get(index).cells().cast(SparkColumns.typeOf(precision)))
            .toArray(Column[]::new);
    return new MatrixColumns(
        place,
        table.select(functions.array(numbers).as("values")),
        new RowDecoder(false, precision),
        choice.description(),
        choice.warnings());
  }

  private static ListLengths lengths(Dataset<Row> table, NamedField list) {
    RowDecoder decoder = SparkColumns.decoder(list.field());
    ListLengths lengths = new ListLengths();
    QueryPlans.rows(table.select(SparkColumns.values(list.field(), list.cells())))
        .map(decoder::length)
        .filter(length -> length > 0)
        .take(ListLengths.SAMPLE)
        .forEach(lengths::add);
    if (!lengths.hasAny() && !table.isEmpty()) {
      lengths.add(0);
    }
    return lengths;
  }

  private static @Nullable String firstText(Dataset<Row> table, NamedField column) {
    if (!(column.field().dataType() instanceof StringType)) {
      return null;
    }
    return table.select(column.cells()).takeAsList(TEXT_ROWS).stream()
        .filter(row -> !row.isNullAt(0))
        .map(row -> row.getString(0))
        .findFirst()
        .orElse(null);
  }

  /// Returns the same matrix, read from a `copy` of its values.
  public MatrixColumns readFrom(Dataset<Row> copy) {
    return new MatrixColumns(place, copy, decoder, description, warnings);
  }

  /// Returns the same matrix, with all these ids, and more warnings before its own.
  public MatrixColumns with(List<ColumnRoles.Id> ids, List<String> earlier) {
    return new MatrixColumns(
        place,
        values,
        decoder,
        description.named(description.format(), description.names().withIds(ids)),
        Stream.concat(earlier.stream(), warnings.stream()).toList());
  }

  /// Returns what an executor needs to read its rows.
  PartitionRows.RowEncoding encoding() {
    return new PartitionRows.RowEncoding(
        decoder, description.names().used().getFirst(), description.columnCount());
  }
}
