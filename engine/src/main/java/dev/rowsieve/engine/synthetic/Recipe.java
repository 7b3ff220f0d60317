package dev.rowsieve.engine.synthetic;

import static dev.rowsieve.engine.refusal.OutOfRange.require;

import dev.rowsieve.engine.Precision;

/// Everything that decides a [SyntheticMatrix]. A value out of range is refused.
///
/// @param alpha the share of bad rows
/// @param outlierScale the size of [Corruption#GROSS] and [Corruption#GAIN] rows
/// @param noise the bound on each entry's noise
public record Recipe(
    long rowCount,
    int columnCount,
    int rank,
    double alpha,
    double outlierScale,
    double noise,
    Corruption kind,
    Placement placement,
    long seed,
    Precision precision) {

  public Recipe {
    require(rowCount >= 1, "rows", "at least 1", rowCount);
    require(columnCount >= 1, "columns", "at least 1", columnCount);
    require(rank >= 1, "rank", "at least 1", rank);
    require(rank <= columnCount, "rank", "at most the " + columnCount + " columns", rank);
    require(alpha >= 0 && alpha < 1, "alpha", "at least 0 and below 1", alpha);
    require(
        outlierScale > 0 && Double.isFinite(outlierScale),
        "outlierScale",
        "a number above 0",
        outlierScale);
    require(noise >= 0 && Double.isFinite(noise), "noise", "a number of at least 0", noise);
  }

  /// The defaults: a tenth of the rows are gross outliers of scale 10, scattered; the noise bound
  /// is 0.1, the seed 0, and the values are float32.
  public static Recipe of(long rowCount, int columnCount, int rank) {
    return new Recipe(
        rowCount,
        columnCount,
        rank,
        0.1,
        10,
        0.1,
        Corruption.GROSS,
        Placement.SCATTERED,
        0,
        Precision.FLOAT32);
  }

  public Recipe withAlpha(double alpha) {
    return new Recipe(
        rowCount, columnCount, rank, alpha, outlierScale, noise, kind, placement, seed, precision);
  }

  public Recipe withOutlierScale(double outlierScale) {
    return new Recipe(
        rowCount, columnCount, rank, alpha, outlierScale, noise, kind, placement, seed, precision);
  }

  public Recipe withNoise(double noise) {
    return new Recipe(
        rowCount, columnCount, rank, alpha, outlierScale, noise, kind, placement, seed, precision);
  }

  public Recipe withKind(Corruption kind) {
    return new Recipe(
        rowCount, columnCount, rank, alpha, outlierScale, noise, kind, placement, seed, precision);
  }

  public Recipe withPlacement(Placement placement) {
    return new Recipe(
        rowCount, columnCount, rank, alpha, outlierScale, noise, kind, placement, seed, precision);
  }

  public Recipe withSeed(long seed) {
    return new Recipe(
        rowCount, columnCount, rank, alpha, outlierScale, noise, kind, placement, seed, precision);
  }

  public Recipe withPrecision(Precision precision) {
    return new Recipe(
        rowCount, columnCount, rank, alpha, outlierScale, noise, kind, placement, seed, precision);
  }

  /// For [Corruption#GROSS], this scans the coordinates of every row to find the largest norm.
  public SyntheticMatrix matrix() {
    return new SyntheticMatrix(this);
  }
}
