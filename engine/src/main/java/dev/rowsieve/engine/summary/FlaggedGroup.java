package dev.rowsieve.engine.summary;

import dev.rowsieve.engine.Reason;
import java.util.List;

/// Flagged rows that resemble each other more than any retained row.
///
/// @param estimated whether all this comes from a sample of the flagged rows
/// @param together whether the group is most of the rows from `firstRow` to `lastRow`
/// @param examples ascending numbers of members from all over the group
/// @param reason the commonest among the members
/// @param identical whether the members are copies of one row
/// @param columns those that set the group apart; empty if it differs in many
/// @param keptByDrop a value of the option `drop` that retains the group
public record FlaggedGroup(
    long rows,
    boolean estimated,
    long firstRow,
    long lastRow,
    boolean together,
    List<Long> examples,
    Reason reason,
    boolean identical,
    List<ColumnShift> columns,
    double keptByDrop) {
  /// A column's median in the group, and its mean in the retained rows.
  public record ColumnShift(int column, double value, double usual) {}
}
