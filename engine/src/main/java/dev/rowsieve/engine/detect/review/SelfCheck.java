package dev.rowsieve.engine.detect.review;

import dev.rowsieve.engine.RowJudge;
import dev.rowsieve.engine.linalg.Vectors;
import dev.rowsieve.engine.summary.Fault;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SplittableRandom;

/// Plants faults in copies of retained rows, and counts those that the gate flags.
final class SelfCheck {
  /// Values that are planted for each kind of fault, within the limits on rows.
  private static final int VALUES = 1 << 15;

  private static final int LEAST_ROWS = 8;
  private static final int MOST_ROWS = 200;

  private final double[][] rows;
  private final SplittableRandom random;
  private final int columnCount;
  private final double[] mean;
  private final double[] deviation;
  private final double[] range;

  /// The columns in which one wrong value is planted: those that vary, if any does.
  private final int[] targets;

  SelfCheck(double[][] rows, SplittableRandom random) {
    this.rows = rows;
    this.random = random;
    columnCount = rows[0].length;
    mean = new double[columnCount];
    deviation = new double[columnCount];
    range = new double[columnCount];
    int[] varying = new int[columnCount];
    int count = 0;
    double[] values = new double[rows.length];
    for (int column = 0; column < columnCount; column++) {
      describe(column, values);
      if (range[column] > 0) {
        varying[count++] = column;
      }
    }
    targets = Arrays.copyOf(varying, Math.max(1, count));
  }

  private void describe(int column, double[] values) {
    double first = rows[0][column];
    double least = 0;
    double most = 0;
    double sum = 0;
    for (int row = 0; row < values.length; row++) {
      double value = rows[row][column] - first;
      least = value < least ? value : least;
      most = value > most ? value : most;
      sum += value;
      values[row] = value;
    }
    double shift = sum / values.length;
    double root = Vectors.norm(values) / Math.sqrt(values.length);
    mean[column] = first + shift;
    range[column] = most - least;
    deviation[column] =
        root == 0 ? 0 : root * Math.sqrt(Math.max(0, 1 - Math.pow(shift / root, 2)));
  }

  /// The mean of the rows.
  double[] mean() {
    return mean;
  }

  /// The share of the planted rows that `judge` flags, for each kind of fault.
  Map<String, Double> sensitivity(RowJudge judge) {
    Map<String, Double> shares = new LinkedHashMap<>();
    for (Fault fault : Fault.values()) {
      boolean isOneRow = fault == Fault.ZERO || fault == Fault.STAND_IN;
      double[][] planted =
          new double[isOneRow ? 1 : Math.clamp(VALUES / columnCount, LEAST_ROWS, MOST_ROWS)][];
      for (int i = 0; i < planted.length; i++) {
        planted[i] = spoilt(fault, rows[random.nextInt(rows.length)].clone());
      }
      int caught = 0;
      for (byte flags : judge.judge(planted).flags()) {
        caught += flags == 0 ? 0 : 1;
      }
      shares.put(fault.key(), Math.rint(100.0 * caught / planted.length) / 100);
    }
    return Collections.unmodifiableMap(shares);
  }

  private double[] spoilt(Fault fault, double[] row) {
    int last = columnCount - 1;
    int target = targets[random.nextInt(targets.length)];
    switch (fault) {
      case ZERO -> Arrays.fill(row, 0);
      case GAIN -> Vectors.scale(row, 10);
      case FAINT -> Vectors.scale(row, 0.1);
      case SHIFT -> {
        double wrapped = row[last];
        System.arraycopy(row, 0, row, 1, last);
        row[0] = wrapped;
      }
      case CUT -> Arrays.fill(row, columnCount - Math.max(1, columnCount / 4), columnCount, 0);
      case FILLER -> row[target] = -9999;
      case SPIKE -> row[target] += 3 * range[target];
      case NOISE -> addNoise(row);
      case MIXED -> mix(row);
      case STAND_IN -> System.arraycopy(mean, 0, row, 0, columnCount);
    }
    return row;
  }

  private void addNoise(double[] row) {
    for (int column = 0; column < row.length; column++) {
      row[column] += 2 * deviation[column] * random.nextGaussian();
    }
  }

  private void mix(double[] row) {
    for (int column = 0; column < row.length; column++) {
      row[column] = rows[random.nextInt(rows.length)][column];
    }
  }
}
