package dev.rowsieve.formats.summary;

import dev.rowsieve.engine.summary.Documents;
import java.util.List;

/// What `--cells` found, in a size that does not grow with the rows.
///
/// @param rows those with a wrong cell
/// @param episodes the lines of `episodes.csv`
/// @param stretchRows the consecutive rows that one entry of a column's map stands for
/// @param stretchTimes the time id of each stretch's first row; none if no id is a time
/// @param columns those with the most wrong cells, the worst first
/// @param mainEpisodes the longest that are no spikes, in row order
public record CellSummary(
    long wrongCells,
    long rows,
    long episodes,
    long stretchRows,
    List<String> stretchTimes,
    List<WrongColumn> columns,
    List<Episode> mainEpisodes) {
  /// One column's wrong cells.
  ///
  /// @param name empty if columns have none
  /// @param map the count in each stretch of rows
  public record WrongColumn(int column, String name, long wrongCells, List<Long> map) {}

  public enum EpisodeKind {
    SPIKE,
    STUCK,
    OFFSET,
    DRIFT,
    DROPOUT
  }

  /// A run of rows in which one column is wrong, frozen or empty.
  ///
  /// @param meanError how far its wrong cells lie above their expected values; NaN if it has none
  /// @param firstTime as in `stretchTimes`, or empty
  public record Episode(
      int column,
      String name,
      EpisodeKind kind,
      long firstRow,
      long lastRow,
      long wrongCells,
      double meanError,
      String firstTime,
      String lastTime) {
    public Episode {
      meanError = Documents.asStored(meanError);
    }

    public long rowCount() {
      return lastRow - firstRow + 1;
    }
  }
}
