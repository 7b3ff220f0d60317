package dev.rowsieve.spark;

import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.spark.cluster.SparkColumns;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.ml.attribute.AttributeGroup;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/// The parameters that the estimator and its model share: what a `stage` reads, and what it adds.
record StageParams(Params stage) {
  /// The columns that are added, by their default names.
  static final String FLAGS = "flags";

  static final String SCORE = "score";
  static final String COORDINATES = "coordinates";

  Param<String> inputCol() {
    return new Param<>(stage.uid(), "inputCol", "the column of vectors or arrays of numbers");
  }

  /// `output` is one of the default names.
  Param<String> outputCol(String output) {
    return new Param<>(
        stage.uid(), output + "Col", "the new column of each row's " + output + "; empty for none");
  }

  BooleanParam whiten() {
    return new BooleanParam(
        stage.uid(), "whiten", "divide each coordinate by its deviation among the retained rows");
  }

  List<Param<?>> params() {
    return List.of(
        inputCol(), outputCol(FLAGS), outputCol(SCORE), outputCol(COORDINATES), whiten());
  }

  void setDefaults() {
    stage.setDefault(inputCol(), "features");
    for (String output : List.of(FLAGS, SCORE, COORDINATES)) {
      stage.setDefault(outputCol(output), output);
    }
    stage.setDefault(whiten(), false);
  }

  /// Throws if `schema` has no such column, or it has another type.
  StructField input(StructType schema) {
    return SparkColumns.list(schema, stage.getOrDefault(inputCol()));
  }

  boolean whitens() {
    return (Boolean) stage.getOrDefault(whiten());
  }

  /// Returns the output's column name, which is empty if the output is not wanted.
  String nameOf(String output) {
    return stage.getOrDefault(outputCol(output));
  }

  /// Returns the outputs that are wanted, under their default names. `rank` is 0 if it is not yet
  /// known.
  List<StructField> outputs(int rank) {
    Metadata size =
        rank > 0 ? new AttributeGroup(COORDINATES, rank).toMetadata() : Metadata.empty();
    List<StructField> outputs =
        new ArrayList<>(
            List.of(
                DataTypes.createStructField(FLAGS, DataTypes.IntegerType, true),
                DataTypes.createStructField(SCORE, DataTypes.DoubleType, true),
                DataTypes.createStructField(COORDINATES, SQLDataTypes.VectorType(), true, size)));
    outputs.removeIf(output -> nameOf(output.name()).isEmpty());
    return outputs;
  }

  /// Adds the outputs to `schema`. Throws if the input is not there, or an output would replace a
  /// column.
  StructType extend(StructType schema, int rank) {
    StructField _ = input(schema);
    StructType extended = schema;
    for (StructField output : outputs(rank)) {
      String name = nameOf(output.name());
      if (Arrays.stream(extended.fieldNames()).anyMatch(name::equalsIgnoreCase)) {
        throw new RowsieveException(
            RowsieveException.Kind.OPTION,
            "there is already a column '"
                + name
                + "'. Give the parameter "
                + outputCol(output.name()).name()
                + " another name, or the empty one to leave that output out.");
      }
      extended = extended.add(name, output.dataType(), true, output.metadata());
    }
    return extended;
  }
}
