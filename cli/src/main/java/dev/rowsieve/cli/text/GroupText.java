package dev.rowsieve.cli.text;

import dev.rowsieve.engine.summary.FlaggedGroup;
import dev.rowsieve.formats.summary.InputSummary;
import dev.rowsieve.formats.summary.InputSummary.ShardSummary;
import dev.rowsieve.formats.summary.MatrixSummary;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;

/// A group of flagged rows in plain words, for the terminal and the report.
public record GroupText(FlaggedGroup group, InputSummary input) {
  private static final int MOST_SHARDS = 3;

  /// A usual value below this share of the group's is written as 0.
  private static final double NEGLIGIBLE = 1e-12;

  public String size() {
    return (group.estimated() ? "about " : "") + Wording.count(group.rows(), "row");
  }

  public String place() {
    return (group.together() ? "together in rows " : "spread over rows ")
        + Wording.count(group.firstRow())
        + " to "
        + Wording.count(group.lastRow())
        + (group.estimated() ? " or so" : "")
        + shards();
  }

  private String shards() {
    List<String> paths = new ArrayList<>();
    for (ShardSummary shard : input.shards()) {
      for (long row : group.examples()) {
        if (row >= shard.firstRow() && row < shard.firstRow() + shard.rows()) {
          paths.add(shard.path());
          break;
        }
      }
    }
    if (input.shards().size() < 2 || paths.isEmpty()) {
      return "";
    }
    return ", in "
        + String.join(", ", paths.subList(0, Math.min(MOST_SHARDS, paths.size())))
        + (paths.size() > MOST_SHARDS ? " and other shards" : "");
  }

  /// What sets the group apart.
  public String trait() {
    StringJoiner columns =
        new StringJoiner(", ", "most of all, ", "")
            .setEmptyValue(
                group.identical()
                    ? "no single column stands out"
                    : "alike in many columns at once, as rows from another source are");
    MatrixSummary matrix = input.matrix();
    for (FlaggedGroup.ColumnShift shift : group.columns()) {
      boolean isNamed = matrix.columnsNamed() && shift.column() < matrix.columnsUsed().size();
      columns.add(
          (isNamed ? matrix.columnsUsed().get(shift.column()) : "column " + shift.column())
              + (group.identical() ? " is " : " is around ")
              + Wording.number(shift.value())
              + " (usually "
              + Wording.number(
                  Math.abs(shift.usual()) < NEGLIGIBLE * Math.abs(shift.value())
                      ? 0
                      : shift.usual())
              + ")");
    }
    return (group.identical() ? "copies of one row, " : "")
        + Wording.reason(group.reason())
        + ": "
        + columns;
  }

  /// How to keep the group.
  public String advice() {
    return "--drop "
        + Wording.number(group.keptByDrop())
        + (group.keptByDrop() > 0
            ? " keeps them, with every other flagged row that scores about as low; or fit them apart from the rest"
            : " keeps them with every other usable row; or fit them apart from the rest");
  }
}
