package dev.rowsieve.engine;

/// All that a [RowJudge] can tell of one row. The arrays are the caller's. Only rowsieve implements
/// it.
public interface Examination {
  /// The verdict on the row as it was given: 0 if it is retained, otherwise one [Reason#bit] for
  /// each reason.
  int flags();

  /// As in [Verdicts#scores].
  double score();

  /// The columns whose values the rest of the row contradicts, in ascending order. Gaps are not
  /// among them.
  int[] wrongColumns();

  /// For each of the [#wrongColumns], the deviations that its value lies above the expected one.
  double[] wrongScores();

  /// The row with its gaps and wrong cells replaced by what the other cells give. If too many are
  /// wrong for that, only the gaps are filled.
  double[] mended();

  /// The [#mended] row's coordinates along the model's components.
  double[] coordinates();
}
