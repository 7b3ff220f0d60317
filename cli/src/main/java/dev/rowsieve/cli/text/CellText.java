package dev.rowsieve.cli.text;

import dev.rowsieve.formats.summary.CellSummary;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;

/// What `--cells` found, in words.
public final class CellText {
  private static final int COLUMNS = 5;
  private static final int EPISODES = 4;

  private CellText() {}

  /// The terminal's lines.
  public static String entries(CellSummary cells) {
    StringBuilder text =
        new StringBuilder(Wording.entry("Wrong cells", count(cells) + " (cells.csv)"));
    if (!cells.columns().isEmpty()) {
      text.append(
          Wording.entry(
              "Worst columns",
              cells.columns().stream()
                  .limit(COLUMNS)
                  .map(
                      column ->
                          name(column.column(), column.name())
                              + " ("
                              + Wording.count(column.wrongCells())
                              + ")")
                  .collect(Collectors.joining(", "))));
    }
    List<CellSummary.Episode> longest =
        cells.mainEpisodes().stream()
            .sorted(Comparator.comparingLong(episode -> -episode.rowCount()))
            .limit(EPISODES)
            .toList();
    String label = "Longest episodes";
    for (CellSummary.Episode episode : longest) {
      text.append(
          Wording.entry(
              label,
              name(episode.column(), episode.name())
                  + ": "
                  + Wording.value(episode.kind())
                  + ", "
                  + span(episode)));
      label = "";
    }
    return text.toString();
  }

  public static String count(CellSummary cells) {
    return cells.wrongCells() == 0
        ? "none"
        : Wording.count(cells.wrongCells()) + " in " + Wording.count(cells.rows(), "row");
  }

  public static String name(int column, String name) {
    return name.isEmpty() ? "column " + column : name;
  }

  /// By time, if the rows have one.
  public static String span(CellSummary.Episode episode) {
    return episode.firstTime().isEmpty() || episode.lastTime().isEmpty()
        ? "rows " + Wording.count(episode.firstRow()) + " to " + Wording.count(episode.lastRow())
        : episode.firstTime() + " to " + episode.lastTime();
  }
}
