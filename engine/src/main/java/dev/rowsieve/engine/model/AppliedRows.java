package dev.rowsieve.engine.model;

import static java.util.Objects.requireNonNull;

import dev.rowsieve.engine.Verdicts;
import dev.rowsieve.engine.detect.VerdictBlock;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// What a model says of some consecutive rows.
///
/// @param verdicts null unless they were asked for
/// @param coordinates row after row; empty unless they were asked for
/// @param rows as [RowApplier.RowValues] says, in the input's precision. They are the receiver's to
///   change.
/// @param cells by row and then by column; empty unless they were asked for
@SuppressWarnings("ArrayRecordComponent")
public record AppliedRows(
    long firstRow,
    int count,
    @Nullable Verdicts verdicts,
    double[] coordinates,
    MemorySegment rows,
    List<FoundCell> cells) {

  public AppliedRows(
      long firstRow,
      int count,
      @Nullable Verdicts verdicts,
      double[] coordinates,
      MemorySegment rows) {
    this(firstRow, count, verdicts, coordinates, rows, List.of());
  }

  /// The verdicts, which were asked for.
  public Verdicts judged() {
    return requireNonNull(verdicts);
  }

  public AppliedRows with(Verdicts found) {
    return new AppliedRows(firstRow, count, found, coordinates, rows, cells);
  }

  /// Adjacent runs as one.
  public static AppliedRows join(List<AppliedRows> runs) {
    AppliedRows first = runs.getFirst();
    if (runs.size() == 1) {
      return first;
    }
    int count = 0;
    long rowBytes = 0;
    List<FoundCell> cells = new ArrayList<>();
    for (AppliedRows run : runs) {
      count += run.count;
      cells.addAll(run.cells);
      rowBytes += run.rows.byteSize();
    }
    MemorySegment rows = MemorySegment.ofArray(new byte[Math.toIntExact(rowBytes)]);
    VerdictBlock verdicts =
        first.verdicts == null ? null : VerdictBlock.zeros(first.verdicts, count);
    int rank = first.coordinates.length / first.count;
    double[] coordinates = new double[count * rank];
    for (AppliedRows run : runs) {
      int at = (int) (run.firstRow - first.firstRow);
      rows.asSlice(rowBytes / count * at).copyFrom(run.rows);
      System.arraycopy(run.coordinates, 0, coordinates, at * rank, run.coordinates.length);
      if (verdicts != null) {
        verdicts.set(at, run.judged());
      }
    }
    return new AppliedRows(first.firstRow, count, verdicts, coordinates, rows, cells);
  }
}
