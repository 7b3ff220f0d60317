package dev.rowsieve.formats.result;

import dev.rowsieve.engine.detect.Figure;
import dev.rowsieve.engine.detect.Figures;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/// A file of a result. Nothing by another name is ever replaced or deleted.
public record ResultFile(String fileName) {
  static final ResultFile COMPONENTS = new ResultFile("components.npy");
  static final ResultFile SINGULAR_VALUES = new ResultFile("singular_values.npy");
  static final ResultFile MEAN = new ResultFile("mean.npy");
  static final ResultFile SCALE = new ResultFile("scale.npy");
  static final ResultFile MODEL = new ResultFile("model.bin");
  public static final ResultFile FLAGS = new ResultFile("flags.npy");
  static final ResultFile SCORES = new ResultFile("outlier_scores.npy");
  public static final ResultFile ROWS = new ResultFile("rows.arrow");
  static final ResultFile COORDINATES = new ResultFile("coordinates.npy");
  static final ResultFile OUTLIERS = new ResultFile("outliers.csv");
  static final ResultFile CELLS = new ResultFile("cells.csv");
  static final ResultFile EPISODES = new ResultFile("episodes.csv");
  static final ResultFile OVERVIEW = new ResultFile("overview.json");
  static final ResultFile WORST_ROWS = new ResultFile("worst_rows.npy");
  public static final ResultFile REPORT = new ResultFile("report.html");
  public static final ResultFile SUMMARY = new ResultFile("summary.json");

  /// Every file that any result can have. The summary is last, because it marks a result as
  /// complete.
  static final List<ResultFile> ALL = all();

  private static List<ResultFile> all() {
    List<ResultFile> files =
        new ArrayList<>(List.of(COMPONENTS, SINGULAR_VALUES, MEAN, SCALE, MODEL, FLAGS, SCORES));
    for (Figure figure : Figures.ALL) {
      files.add(of(figure));
    }
    files.addAll(
        List.of(
            ROWS, COORDINATES, OUTLIERS, CELLS, EPISODES, OVERVIEW, WORST_ROWS, REPORT, SUMMARY));
    return List.copyOf(files);
  }

  static ResultFile of(Figure figure) {
    return new ResultFile(figure.label() + "s.npy");
  }

  public Path in(Path folder) {
    return folder.resolve(fileName);
  }
}
