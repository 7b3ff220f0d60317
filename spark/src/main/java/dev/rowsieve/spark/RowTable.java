package dev.rowsieve.spark;

import static java.util.Objects.requireNonNull;

import dev.rowsieve.engine.Verdicts;
import dev.rowsieve.engine.gate.Gate;
import dev.rowsieve.engine.model.Examiner;
import dev.rowsieve.engine.pass.Job;
import dev.rowsieve.formats.result.BareResult;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/// The fit's own verdict on every row, as a table that stays on the executors. It has the columns
/// of `rows.arrow`.
record RowTable(
    BareResult result, Gate gate, boolean residuals, boolean coordinates, boolean whiten)
    implements Serializable {
  /// An id gives way to these in every result, so that its name does not depend on the options.
  private static final Pattern OWN_NAMES =
      Pattern.compile(
          "row|reason|flags|score|norm|residual|coordinates|pc\\d+", Pattern.CASE_INSENSITIVE);

  /// `ids` are columns of `input`, which is the scan that was fitted.
  Dataset<Row> of(Partitions partitions, Dataset<Row> input, List<String> ids) {
    Dataset<Row> names = input.select(ids.stream().map(Columns::named).toArray(Column[]::new));
    JavaRDD<Visit> visits = partitions.visits(coordinates ? Job.Needs.BOTH : Job.Needs.FIGURES);
    JavaRDD<Row> rows =
        visits.zipPartitions(names.javaRDD(), (visit, cells) -> rows(visit.next(), cells));
    return input.sparkSession().createDataFrame(partitions.withRows(rows), schema(names.schema()));
  }

  private StructType schema(StructType ids) {
    StructType schema =
        new StructType()
            .add("row", DataTypes.LongType, false)
            .add(Wiring.FLAGS, DataTypes.IntegerType, false)
            .add(Wiring.SCORE, DataTypes.DoubleType, false)
            .add("norm", DataTypes.DoubleType, false);
    if (residuals) {
      schema = schema.add("residual", DataTypes.DoubleType, false);
    }
    if (coordinates) {
      schema =
          schema.add(
              Wiring.COORDINATES, DataTypes.createArrayType(DataTypes.DoubleType, false), false);
    }
    for (StructField id : ids.fields()) {
      String name = id.name();
      while (OWN_NAMES.matcher(name).matches()
          || Arrays.stream(schema.fieldNames()).anyMatch(name::equalsIgnoreCase)) {
        name = "id_" + name;
      }
      schema = schema.add(name, id.dataType());
    }
    return schema;
  }

  private Iterator<Row> rows(Visit visit, Iterator<Row> ids) throws IOException {
    Span span = visit.span();
    Verdicts verdicts = gate.verdicts(requireNonNull(visit.measured()).figures(), span.firstRow());
    Coordinates projected =
        coordinates
            ? new Coordinates(
                visit, result.model(), new Examiner.Wanted(false, true, whiten, Examiner.Rows.NONE))
            : null;
    return IntStream.range(0, span.rowCount())
        .mapToObj(
            row -> {
              List<Object> fields = new ArrayList<>();
              fields.add(span.firstRow() + row);
              fields.add((int) verdicts.flags()[row]);
              fields.add(verdicts.scores()[row]);
              fields.add(verdicts.norms()[row]);
              if (residuals) {
                fields.add(verdicts.residuals()[row]);
              }
              if (projected != null) {
                fields.add(projected.next());
              }
              if (!ids.hasNext()) {
                throw PartitionRows.changed(span);
              }
              Row cells = ids.next();
              for (int i = 0; i < cells.size(); i++) {
                fields.add(cells.get(i));
              }
              return RowFactory.create(fields.toArray());
            })
        .iterator();
  }
}
