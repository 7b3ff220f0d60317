package dev.rowsieve.spark;

import dev.rowsieve.engine.FitOptions;
import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.formats.result.BareResult;
import dev.rowsieve.formats.table.Wanted;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.ml.Estimator;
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
    wiring().setDefaults();
    for (Setting setting : Setting.values()) {
      setting.fallback().ifPresent(value -> setDefault(setting.param(uid), value));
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
  /// @throws RowsieveException if the column is missing or ragged, or the options do not suit it
  @Override
  public RowsieveModel fit(Dataset<?> dataset) {
    StructType _ = transformSchema(dataset.schema());
    String column = wiring().input(dataset.schema()).name();
    FitOptions options = options();
    try (Copy copy = Copy.of(dataset.select(Columns.named(column)), false);
        ClusterFit fit =
            new ClusterFit(matrix(copy, column), Layout::inOrder, options, log()::warn)) {
      BareResult result = BareResult.of(fit.model(), fit.input(), fit.summary());
      return copyValues(new RowsieveModel(uid, result).setParent(this), ParamMap.empty());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Matrix matrix(Copy copy, String column) {
    return Matrix.choose(
        new Place("DataFrame"),
        "spark",
        copy.table(),
        null,
        new Wanted(List.of(column), List.of()));
  }

  private FitOptions options() {
    FitOptions.Builder options = FitOptions.builder();
    for (Setting setting : Setting.values()) {
      if (isDefined(setting.param(uid))) {
        setting.apply(options, getOrDefault(setting.param(uid)).toString());
      }
    }
    return options.build();
  }

  @Override
  public StructType transformSchema(StructType schema) {
    return wiring().extend(schema, 0);
  }

  @Override
  public String uid() {
    return uid;
  }

  @Override
  public Param<?>[] params() {
    List<Param<?>> params = new ArrayList<>(wiring().params());
    for (Setting setting : Setting.values()) {
      params.add(setting.param(uid));
    }
    return params.toArray(Param<?>[]::new);
  }

  @Override
  public Rowsieve copy(ParamMap extra) {
    return defaultCopy(extra);
  }

  /// The column of `ml.linalg` vectors or arrays of numbers; `features` by default.
  public Rowsieve setInputCol(String name) {
    set(wiring().inputCol(), name);
    return this;
  }

  /// The new column of ints: 0 for a retained row, otherwise one bit for each reason. It is `flags`
  /// by default. An empty name leaves this output out, as it does the next two.
  public Rowsieve setFlagsCol(String name) {
    set(wiring().outputCol(Wiring.FLAGS), name);
    return this;
  }

  /// The new column of robust deviations from the typical row; `score` by default.
  public Rowsieve setScoreCol(String name) {
    set(wiring().outputCol(Wiring.SCORE), name);
    return this;
  }

  /// The new column of vectors along the components; `coordinates` by default.
  public Rowsieve setCoordinatesCol(String name) {
    set(wiring().outputCol(Wiring.COORDINATES), name);
    return this;
  }

  /// Divides each coordinate by its deviation among the retained rows. Off by default.
  public Rowsieve setWhiten(boolean whiten) {
    set(wiring().whiten(), whiten);
    return this;
  }

  private Wiring wiring() {
    return new Wiring(this);
  }

  /// Keeps exactly `count` components.
  public Rowsieve setRank(int count) {
    return setRank(Integer.toString(count));
  }

  /// A count, a share of the variance such as `0.95`, or `auto`, which is the default.
  public Rowsieve setRank(String value) {
    return with(Setting.RANK, value);
  }

  /// `subspace`, `norm` or `none`.
  public Rowsieve setMethod(String value) {
    return with(Setting.METHOD, value);
  }

  public Rowsieve setCenter(boolean value) {
    return with(Setting.CENTER, value);
  }

  public Rowsieve setScale(boolean value) {
    return with(Setting.SCALE, value);
  }

  public Rowsieve setOversample(int value) {
    return with(Setting.OVERSAMPLE, value);
  }

  public Rowsieve setPowerIterations(int value) {
    return with(Setting.POWER_ITERATIONS, value);
  }

  public Rowsieve setTolerance(double value) {
    return with(Setting.TOLERANCE, value);
  }

  public Rowsieve setSeed(long value) {
    return with(Setting.SEED, value);
  }

  /// `flag`, `mean` or `error`.
  public Rowsieve setMissing(String value) {
    return with(Setting.MISSING, value);
  }

  public Rowsieve setCutoff(double value) {
    return with(Setting.CUTOFF, value);
  }

  public Rowsieve setAlpha(double value) {
    return with(Setting.ALPHA, value);
  }

  public Rowsieve setEpsilon(double value) {
    return with(Setting.EPSILON, value);
  }

  public Rowsieve setFailureProbability(double value) {
    return with(Setting.FAILURE_PROBABILITY, value);
  }

  /// `auto`, `exact`, `gaussian`, `sparse` or `srht`.
  public Rowsieve setSketch(String value) {
    return with(Setting.SKETCH, value);
  }

  public Rowsieve setSketchSize(int value) {
    return with(Setting.SKETCH_SIZE, value);
  }

  /// `mad`, `iqr`, `trimmed` or `winsorized`.
  public Rowsieve setSpread(String value) {
    return with(Setting.SPREAD, value);
  }

  public Rowsieve setTwoSided(boolean value) {
    return with(Setting.TWO_SIDED, value);
  }

  public Rowsieve setRounds(int value) {
    return with(Setting.ROUNDS, value);
  }

  public Rowsieve setDrop(double value) {
    return with(Setting.DROP, value);
  }

  private Rowsieve with(Setting setting, Object value) {
    setting.apply(FitOptions.builder(), value.toString());
    set(setting.param(uid), value);
    return this;
  }
}
