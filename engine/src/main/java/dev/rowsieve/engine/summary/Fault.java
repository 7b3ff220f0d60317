package dev.rowsieve.engine.summary;

/// The kinds of fault that the self-check plants.
public enum Fault {
  ZERO("every value is 0"),
  GAIN("ten times too large"),
  FAINT("ten times too small"),
  SHIFT("shifted by one column"),
  CUT("the last quarter is 0"),
  FILLER("one value is -9999"),
  SPIKE("one value is off by three times its column's range"),
  NOISE("noise of twice each column's deviation"),
  MIXED("each value comes from another row"),
  STAND_IN("replaced by the mean row");

  private final String description;

  Fault(String description) {
    this.description = description;
  }

  /// The key in the summary's `sensitivity`.
  public String key() {
    return Documents.name(this).replace('_', '-');
  }

  /// What is wrong with such a row.
  public String description() {
    return description;
  }
}
