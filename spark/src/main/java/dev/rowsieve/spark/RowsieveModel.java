package dev.rowsieve.spark;

import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.formats.result.BareResult;
import dev.rowsieve.spark.cluster.SparkColumns;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.ml.Model;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/// The thresholds and the low-rank model of a fit. It is saved as a result folder, which `rowsieve
/// apply` opens, and it loads from any result folder.
public final class RowsieveModel extends Model<RowsieveModel> implements MLWritable {
  private static final long serialVersionUID = 1;

  private final String uid;
  private final BareResult result;

  RowsieveModel(String uid, BareResult result) {
    this.uid = uid;
    this.result = result;
    stageParams().setDefaults();
  }

  public static MLReader<RowsieveModel> read() {
    return new SavedModel.ModelReader();
  }

  /// From a folder that [#write], [Main] or `rowsieve fit` wrote, on any of Hadoop's file systems.
  ///
  /// @throws RowsieveException if the result is incomplete, damaged, or from a newer release
  public static RowsieveModel load(String path) {
    return read().load(path);
  }

  @Override
  public MLWriter write() {
    return SavedModel.writer(this, result);
  }

  /// The components, singular values, mean and scale.
  public dev.rowsieve.engine.Model model() {
    return result.model();
  }

  /// Everything else that is known of the fit, warnings included, as the text of `summary.json`.
  public String summaryJson() {
    return result.summaryText();
  }

  /// Adds each row's flags, score and coordinates. A row is judged alone, as by `rowsieve apply`,
  /// so `dataset` may be a stream. A row of another length than the model's is read as a row of
  /// missing values, and each task that meets one logs a warning.
  @Override
  public Dataset<Row> transform(Dataset<?> dataset) {
    StructType extended = transformSchema(dataset.schema());
    StageParams stageParams = stageParams();
    StructField input = stageParams.input(dataset.schema());
    List<StructField> outputs = stageParams.outputs(model().rank());
    Column verdict =
        functions
            .udf(
                new JudgeFunction(result, input, outputs, stageParams.whitens()),
                DataTypes.createStructType(outputs))
            .withName("rowsieve")
            .apply(SparkColumns.values(input));
    // In a column of its own, it is worked out once for all outputs.
    String whole = uid + " verdict";
    List<Column> columns = new ArrayList<>(List.of(functions.col("*")));
    for (StructField output : outputs) {
      StructField added = extended.apply(stageParams.nameOf(output.name()));
      columns.add(
          SparkColumns.named(whole).getField(output.name()).as(added.name(), added.metadata()));
    }
    return dataset.withColumn(whole, verdict).select(columns.toArray(Column[]::new)).drop(whole);
  }

  @Override
  public StructType transformSchema(StructType schema) {
    StructField input = stageParams().input(schema);
    int declared = SparkColumns.declaredLength(input);
    if (declared > 0 && declared != model().columnCount()) {
      throw new RowsieveException(
          RowsieveException.Kind.INPUT,
          "the vectors of '"
              + input.name()
              + "' are declared to have "
              + declared
              + " values, but the model has "
              + model().columnCount()
              + " columns. Name another column with setInputCol, or fit a model to this one.");
    }
    return stageParams().extend(schema, model().rank());
  }

  @Override
  public String uid() {
    return uid;
  }

  @Override
  public Param<?>[] params() {
    return stageParams().params().toArray(Param<?>[]::new);
  }

  @Override
  public RowsieveModel copy(ParamMap extra) {
    return copyValues(new RowsieveModel(uid, result), extra).setParent(parent());
  }

  /// The column of `ml.linalg` vectors or arrays of numbers; `features` by default.
  public RowsieveModel setInputCol(String name) {
    set(stageParams().inputCol(), name);
    return this;
  }

  /// The new column of ints: 0 for a retained row, otherwise one bit for each reason. It is `flags`
  /// by default. An empty name leaves this output out, as it does the next two.
  public RowsieveModel setFlagsCol(String name) {
    set(stageParams().outputCol(StageParams.FLAGS), name);
    return this;
  }

  /// The new column of robust deviations from the typical row; `score` by default.
  public RowsieveModel setScoreCol(String name) {
    set(stageParams().outputCol(StageParams.SCORE), name);
    return this;
  }

  /// The new column of vectors along the components; `coordinates` by default.
  public RowsieveModel setCoordinatesCol(String name) {
    set(stageParams().outputCol(StageParams.COORDINATES), name);
    return this;
  }

  /// Divides each coordinate by its deviation among the retained rows. Off by default.
  public RowsieveModel setWhiten(boolean whiten) {
    set(stageParams().whiten(), whiten);
    return this;
  }

  private StageParams stageParams() {
    return new StageParams(this);
  }
}
