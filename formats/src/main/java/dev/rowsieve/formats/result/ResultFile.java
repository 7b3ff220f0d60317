package dev.rowsieve.formats.result;

import java.nio.file.Path;

/// The files of a result. Nothing by another name is ever replaced or deleted.
enum ResultFile {
  COMPONENTS("components.npy"),
  SINGULAR_VALUES("singular_values.npy"),
  MEAN("mean.npy"),
  SCALE("scale.npy"),
  MODEL("model.bin"),
  FLAGS("flags.npy"),
  NORMS("norms.npy"),
  SCORES("outlier_scores.npy"),
  RESIDUALS("residuals.npy"),
  ROWS("rows.arrow"),
  COORDINATES("coordinates.npy"),
  OUTLIERS("outliers.csv"),
  OVERVIEW("overview.json"),
  WORST_ROWS("worst_rows.npy"),
  REPORT("report.html"),
  /// Last, because it marks a result as complete.
  SUMMARY("summary.json");

  private final String fileName;

  ResultFile(String fileName) {
    this.fileName = fileName;
  }

  String fileName() {
    return fileName;
  }

  Path in(Path folder) {
    return folder.resolve(fileName);
  }
}
