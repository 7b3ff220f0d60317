package dev.rowsieve.spark;

import static java.util.Objects.requireNonNull;

import dev.rowsieve.engine.Verdicts;
import dev.rowsieve.engine.detect.Figure;
import dev.rowsieve.engine.detect.Gate;
import dev.rowsieve.engine.exec.Job;
import dev.rowsieve.engine.model.RowApplier;
import dev.rowsieve.formats.result.BareResult;
import dev.rowsieve.formats.result.IdColumns;
import dev.rowsieve.spark.cluster.PartitionCoordinates;
import dev.rowsieve.spark.cluster.PartitionRange;
import dev.rowsieve.spark.cluster.PartitionRows;
import dev.rowsieve.spark.cluster.PartitionTask;
import dev.rowsieve.spark.cluster.PartitionedMatrix;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/// The fit's own verdict on every row, as a table that stays on the executors. It has the columns
/// of `rows.arrow`.
record RowTable(
    BareResult result, Gate gate, List<Figure> figures, boolean coordinates, boolean whiten)
    implements Serializable {

  /// `input` is the scan that was fitted.
  Dataset<Row> of(PartitionedMatrix partitions, Dataset<Row> input, RowIds ids) {
    Dataset<Row> names = ids.stored(input);
    JavaRDD<PartitionTask> tasks =
        partitions.tasks(coordinates ? Job.Needs.BOTH : Job.Needs.FIGURES);
    JavaRDD<Row> rows =
        tasks.zipPartitions(names.javaRDD(), (task, cells) -> rows(task.next(), ids, cells));
    return input.sparkSession().createDataFrame(partitions.withRows(rows), schema(ids));
  }

  private StructType schema(RowIds ids) {
    StructType schema =
        new StructType()
            .add("row", DataTypes.LongType, false)
            .add(StageParams.FLAGS, DataTypes.IntegerType, false)
            .add(StageParams.SCORE, DataTypes.DoubleType, false);
    for (Figure figure : figures) {
      schema = schema.add(figure.label(), DataTypes.DoubleType, false);
    }
    if (coordinates) {
      schema =
          schema.add(
              StageParams.COORDINATES,
              DataTypes.createArrayType(DataTypes.DoubleType, false),
              false);
    }
    for (StructField id : ids.fields()) {
      String name = id.name();
      while (IdColumns.isReserved(name.toLowerCase(Locale.ROOT))
          || Arrays.stream(schema.fieldNames()).anyMatch(name::equalsIgnoreCase)) {
        name = "id_" + name;
      }
      schema = schema.add(name, id.dataType());
    }
    return schema;
  }

  private Iterator<Row> rows(PartitionTask task, RowIds idColumns, Iterator<Row> ids)
      throws IOException {
    PartitionRange range = task.range();
    Verdicts verdicts = gate.verdicts(requireNonNull(task.measured()).figures(), range.firstRow());
    List<double[]> columns = figures.stream().map(figure -> figure.of(verdicts)).toList();
    PartitionCoordinates projected =
        coordinates
            ? new PartitionCoordinates(
                task,
                result.model(),
                new RowApplier.Request(false, true, whiten, RowApplier.RowValues.NONE))
            : null;
    var idCells = idColumns.cellsIn(range);
    return IntStream.range(0, range.rowCount())
        .mapToObj(
            row -> {
              List<@Nullable Object> fields = new ArrayList<>();
              fields.add(range.firstRow() + row);
              fields.add(Byte.toUnsignedInt(verdicts.flags()[row]));
              fields.add(verdicts.scores()[row]);
              for (double[] column : columns) {
                fields.add(column[row]);
              }
              if (projected != null) {
                fields.add(projected.next());
              }
              if (!ids.hasNext()) {
                throw PartitionRows.changed(range);
              }
              fields.addAll(idCells.apply(row, ids.next()));
              return RowFactory.create(fields.toArray());
            })
        .iterator();
  }
}
