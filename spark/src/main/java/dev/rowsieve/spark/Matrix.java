package dev.rowsieve.spark;

import dev.rowsieve.engine.Precision;
import dev.rowsieve.formats.matrix.Description;
import dev.rowsieve.formats.table.Choice;
import dev.rowsieve.formats.table.ColumnChoice;
import dev.rowsieve.formats.table.ListLengths;
import dev.rowsieve.formats.table.PandasIndex;
import dev.rowsieve.formats.table.Wanted;
import java.util.Arrays;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/// The columns of a table that make the matrix, chosen by the rules of the command line.
///
/// @param values has one column, which `decoder` reads
/// @param description with an unknown row count
record Matrix(Place place, Dataset<Row> values, RowDecoder decoder, Description description) {
  static Matrix choose(
      Place place, String format, Dataset<Row> table, @Nullable String pandasNote, Wanted wanted) {
    StructField[] columns = table.schema().fields();
    Choice choice =
        new ColumnChoice(
                place,
                PandasIndex.mark(
                    Arrays.stream(columns).map(Columns::describe).toList(), pandasNote),
                index -> lengths(table, columns[index]))
            .choose(format, wanted);
    if (choice.isList()) {
      StructField list = columns[choice.values().getFirst()];
      return new Matrix(
          place, table.select(Columns.values(list)), Columns.decoder(list), choice.description());
    }
    Precision precision = choice.description().type().precision();
    Column[] numbers =
        choice.values().stream()
            .map(index -> Columns.named(columns[index].name()).cast(Columns.typeOf(precision)))
            .toArray(Column[]::new);
    return new Matrix(
        place,
        table.select(functions.array(numbers).as("values")),
        new RowDecoder(false, precision),
        choice.description());
  }

  private static ListLengths lengths(Dataset<Row> table, StructField list) {
    RowDecoder decoder = Columns.decoder(list);
    ListLengths lengths = new ListLengths();
    Plans.rows(table.select(Columns.values(list)))
        .map(decoder::length)
        .filter(length -> length > 0)
        .take(ListLengths.SAMPLE)
        .forEach(lengths::add);
    if (!lengths.hasAny() && !table.isEmpty()) {
      lengths.add(0);
    }
    return lengths;
  }

  /// The same matrix, read from a `copy` of its values.
  Matrix readFrom(Dataset<Row> copy) {
    return new Matrix(place, copy, decoder, description);
  }

  /// What an executor needs to read its rows.
  PartitionRows.Form form() {
    return new PartitionRows.Form(
        decoder, description.names().used().getFirst(), description.columnCount());
  }
}
