package dev.rowsieve.engine.model;

import dev.rowsieve.engine.Model;
import dev.rowsieve.engine.detect.meter.GoodRowModel;
import dev.rowsieve.engine.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/// Compares single rows with what the first components of a model make of them. A value that is not
/// finite counts as its column's mean.
public final class RowExplainer {
  /// The columns in which a row is farthest from the model.
  ///
  /// @param share their part of its squared distance
  public record Departure(List<Integer> columns, double share) {}

  private final double[][] components;
  private final double[] mean;
  private final double[] scale;

  /// Uses up to `rank` components of the model.
  public RowExplainer(Model model, int rank) {
    components = Arrays.copyOf(((FittedModel) model).components(), Math.min(rank, model.rank()));
    mean = model.mean();
    scale = model.scale();
  }

  /// Uses the gate's subspace and scaling.
  RowExplainer(GoodRowModel goodRows) {
    components = Arrays.copyOf(goodRows.subspace().directions(), goodRows.subspace().rank());
    mean = goodRows.standardizer().centre();
    scale = goodRows.standardizer().divisor();
  }

  public double[] coordinates(double[] row) {
    double[] coordinates = new double[components.length];
    for (int j = 0; j < components.length; j++) {
      coordinates[j] = along(components[j], row);
    }
    return coordinates;
  }

  private double along(double[] component, double[] row) {
    double sum = 0;
    for (int column = 0; column < row.length; column++) {
      sum +=
          Double.isFinite(row[column])
              ? (row[column] - mean[column]) / scale[column] * component[column]
              : 0;
    }
    return Vectors.saturated(sum);
  }

  /// Returns the model's nearest point to `row`, in the original units.
  public double[] expected(double[] row) {
    double[] coordinates = coordinates(row);
    double[] expected = mean.clone();
    for (int j = 0; j < components.length; j++) {
      addAlong(components[j], coordinates[j], expected);
    }
    return expected;
  }

  private void addAlong(double[] component, double coordinate, double[] point) {
    for (int column = 0; column < point.length; column++) {
      point[column] =
          Vectors.saturated(point[column] + coordinate * component[column] * scale[column]);
    }
  }

  /// Finds up to `count` columns in which `row` differs most from `other`, in units of their scale.
  public Departure departure(double[] row, double[] other, int count) {
    double[] differences = new double[row.length];
    for (int column = 0; column < row.length; column++) {
      differences[column] = (row[column] - other[column]) / scale[column];
    }
    return strongest(differences, count);
  }

  /// Finds up to `count` entries of greatest magnitude, and their part of the sum of squares.
  public static Departure strongest(double[] entries, int count) {
    List<Integer> columns = new ArrayList<>();
    double least = 0;
    for (int column = 0; column < entries.length; column++) {
      if (Math.abs(entries[column]) > least) {
        int place = columns.size();
        while (place > 0 && Math.abs(entries[columns.get(place - 1)]) < Math.abs(entries[column])) {
          place--;
        }
        columns.add(place, column);
        if (columns.size() > count) {
          columns.removeLast();
          least = Math.abs(entries[columns.getLast()]);
        }
      }
    }
    double unit = columns.isEmpty() ? 1 : entries[columns.getFirst()];
    double all = 0;
    for (double entry : entries) {
      all += Double.isNaN(entry) ? 0 : (entry / unit) * (entry / unit);
    }
    double own = 0;
    for (int column : columns) {
      own += (entries[column] / unit) * (entries[column] / unit);
    }
    return new Departure(columns, all > 0 ? own / all : 0);
  }
}
