package dev.rowsieve.spark;

import dev.rowsieve.engine.FitOptions;
import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.engine.option.FitOption;
import dev.rowsieve.engine.option.ValueType;
import dev.rowsieve.formats.result.BareResult;
import dev.rowsieve.formats.table.ColumnRequest;
import dev.rowsieve.spark.cluster.CachedScan;
import dev.rowsieve.spark.cluster.ClusterFit;
import dev.rowsieve.spark.cluster.MatrixColumns;
import dev.rowsieve.spark.cluster.NamedInput;
import dev.rowsieve.spark.cluster.RowNumbering;
import dev.rowsieve.spark.cluster.SparkColumns;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.LongParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWritable;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.types.StructType;

/// Finds the corrupted rows in a column of vectors or arrays, and fits a low-rank model to the
/// rest.
///
/// [FitOptions.Builder] describes each option of the fit and its default. A value out of range
/// throws a [RowsieveException] at once. For a grid, take a parameter by its name, as in
/// `getParam("cutoff")`.
public final class Rowsieve extends Estimator<RowsieveModel> implements DefaultParamsWritable {
  private static final long serialVersionUID = 1;

  private final String uid;

  public Rowsieve() {
    this(Identifiable.randomUID("rowsieve"));
  }

  public Rowsieve(String uid) {
    this.uid = uid;
    stageParams().setDefaults();
    for (FitOption<?> option : FitOption.all()) {
      Object value = option.fallback().orElse(null);
      if (value != null) {
        boolean isPlain = value instanceof Number || value instanceof Boolean;
        setDefault(param(option), isPlain ? value : ValueType.text(value));
      }
    }
  }

  public static MLReader<Rowsieve> read() {
    return new DefaultParamsReader<>();
  }

  public static Rowsieve load(String path) {
    return read().load(path);
  }

  /// Reads a cached or file-backed column where it is. Any other is cached for the length of the
  /// fit.
  ///
  /// @throws RowsieveException if the column is missing, if most of its rows do not have one
  ///   length, or if the options do not suit it
  @Override
  public RowsieveModel fit(Dataset<?> dataset) {
    StructType _ = transformSchema(dataset.schema());
    String column = stageParams().input(dataset.schema()).name();
    FitOptions options = options();
    ColumnRequest wanted = new ColumnRequest(List.of(column), List.of());
    try (CachedScan copy = CachedScan.of(dataset.select(SparkColumns.named(column)), false);
        ClusterFit fit =
            new ClusterFit(
                MatrixColumns.choose(
                    new NamedInput("DataFrame"), "spark", copy.table(), Map.of(), wanted),
                RowNumbering::inOrder,
                options,
                log()::warn)) {
      BareResult result = BareResult.of(fit.model(), fit.summary(null, null, null, null));
      return copyValues(new RowsieveModel(uid, result).setParent(this), ParamMap.empty());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private FitOptions options() {
    FitOptions.Builder options = FitOptions.builder();
    for (FitOption<?> option : FitOption.all()) {
      if (isDefined(param(option))) {
        options.set(option.name(), getOrDefault(param(option)).toString());
      }
    }
    return options.build();
  }

  @Override
  public StructType transformSchema(StructType schema) {
    return stageParams().extend(schema, 0);
  }

  @Override
  public String uid() {
    return uid;
  }

  @Override
  public Param<?>[] params() {
    List<Param<?>> params = new ArrayList<>(stageParams().params());
    FitOption.all().forEach(option -> params.add(param(option)));
    return params.toArray(Param<?>[]::new);
  }

  @Override
  public Rowsieve copy(ParamMap extra) {
    return defaultCopy(extra);
  }

  /// The column of `ml.linalg` vectors or arrays of numbers; `features` by default.
  public Rowsieve setInputCol(String name) {
    set(stageParams().inputCol(), name);
    return this;
  }

  /// The new column of ints: 0 for a retained row, otherwise one bit for each reason. It is `flags`
  /// by default. An empty name leaves this output out, as it does the next two.
  public Rowsieve setFlagsCol(String name) {
    set(stageParams().outputCol(StageParams.FLAGS), name);
    return this;
  }

  /// The new column of robust deviations from the typical row; `score` by default.
  public Rowsieve setScoreCol(String name) {
    set(stageParams().outputCol(StageParams.SCORE), name);
    return this;
  }

  /// The new column of vectors along the components; `coordinates` by default.
  public Rowsieve setCoordinatesCol(String name) {
    set(stageParams().outputCol(StageParams.COORDINATES), name);
    return this;
  }

  /// Divides each coordinate by its deviation among the retained rows. Off by default.
  public Rowsieve setWhiten(boolean whiten) {
    set(stageParams().whiten(), whiten);
    return this;
  }

  private StageParams stageParams() {
    return new StageParams(this);
  }

  /// Keeps exactly `count` components.
  public Rowsieve setRank(int count) {
    return setRank(Integer.toString(count));
  }

  /// A count, a share of the variance such as `0.95`, or `auto`, which is the default.
  public Rowsieve setRank(String value) {
    return with(FitOption.RANK, value);
  }

  /// `subspace`, `norm` or `none`.
  public Rowsieve setMethod(String value) {
    return with(FitOption.METHOD, value);
  }

  public Rowsieve setCenter(boolean value) {
    return with(FitOption.CENTER, value);
  }

  public Rowsieve setScale(boolean value) {
    return with(FitOption.SCALE, value);
  }

  public Rowsieve setOversample(int value) {
    return with(FitOption.OVERSAMPLE, value);
  }

  public Rowsieve setPowerIterations(int value) {
    return with(FitOption.POWER_ITERATIONS, value);
  }

  public Rowsieve setTolerance(double value) {
    return with(FitOption.TOLERANCE, value);
  }

  public Rowsieve setSeed(long value) {
    return with(FitOption.SEED, value);
  }

  /// `flag`, `mean` or `error`.
  public Rowsieve setMissing(String value) {
    return with(FitOption.MISSING, value);
  }

  public Rowsieve setCutoff(double value) {
    return with(FitOption.CUTOFF, value);
  }

  public Rowsieve setAlpha(double value) {
    return with(FitOption.ALPHA, value);
  }

  public Rowsieve setEpsilon(double value) {
    return with(FitOption.EPSILON, value);
  }

  public Rowsieve setFailureProbability(double value) {
    return with(FitOption.FAILURE_PROBABILITY, value);
  }

  /// `auto`, `exact`, `gaussian`, `sparse` or `srht`.
  public Rowsieve setSketch(String value) {
    return with(FitOption.SKETCH, value);
  }

  public Rowsieve setSketchSize(int value) {
    return with(FitOption.SKETCH_SIZE, value);
  }

  /// `mad`, `iqr`, `trimmed` or `winsorized`.
  public Rowsieve setSpread(String value) {
    return with(FitOption.SPREAD, value);
  }

  public Rowsieve setTwoSided(boolean value) {
    return with(FitOption.TWO_SIDED, value);
  }

  public Rowsieve setRounds(int value) {
    return with(FitOption.ROUNDS, value);
  }

  public Rowsieve setDrop(double value) {
    return with(FitOption.DROP, value);
  }

  public Rowsieve setCells(boolean value) {
    return with(FitOption.CELLS, value);
  }

  public Rowsieve setMend(boolean value) {
    return with(FitOption.MEND, value);
  }

  private Rowsieve with(FitOption<?> option, Object value) {
    FitOptions.builder().set(option.name(), value.toString());
    set(param(option), value);
    return this;
  }

  private Param<Object> param(FitOption<?> option) {
    ValueType<?> type = option.type();
    if (type.equals(ValueType.SWITCH)) {
      return new BooleanParam(uid, option.name(), option.help());
    } else if (type.equals(ValueType.INTEGER)) {
      return new IntParam(uid, option.name(), option.help());
    } else if (type.equals(ValueType.LONG)) {
      return new LongParam(uid, option.name(), option.help());
    }
    return type.equals(ValueType.NUMBER)
        ? new DoubleParam(uid, option.name(), option.help())
        : new Param<>(uid, option.name(), option.help());
  }
}
