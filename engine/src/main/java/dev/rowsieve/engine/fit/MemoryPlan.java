package dev.rowsieve.engine.fit;

import static dev.rowsieve.engine.exec.MemoryNeed.MEBIBYTE;

import dev.rowsieve.engine.FitOptions;
import dev.rowsieve.engine.Method;
import dev.rowsieve.engine.Rank;
import dev.rowsieve.engine.Resources;
import dev.rowsieve.engine.cells.pilot.CellPilot;
import dev.rowsieve.engine.detect.pilot.GatePilot;
import dev.rowsieve.engine.exec.Fold;
import dev.rowsieve.engine.exec.MemoryNeed;
import dev.rowsieve.engine.exec.WidthBudget;
import dev.rowsieve.engine.exec.Workers;
import dev.rowsieve.engine.rows.MatrixShape;
import dev.rowsieve.engine.sketch.SketchPlan;
import dev.rowsieve.engine.subspace.pilot.Pilot;

/// What a fit takes of heap and native memory, and so how many threads a budget allows.
///
/// The rows in a block and in the pilot's sample fix the order of every sum. So they do not shrink
/// with the budget, and neither figure depends on the row count.
///
/// A fit starts if the directions that it is sure to take have room; [WidthBudget] grants any more.
/// Only a stream's end tells whether it is so short that all of it is sampled, so a refusal names a
/// budget that allows for that.
public final class MemoryPlan {
  /// Stands for the row count of a stream.
  public static final long ENDLESS = 1L << 40;

  /// The selection's histograms and collected figures, and garbage that awaits collection.
  private static final long SHARED_BYTES = 12 * MEBIBYTE;

  /// Runs of figures, and results on their way to a file.
  private static final long THREAD_BYTES = 6 * MEBIBYTE;

  /// Matrices of doubles with a row for each direction: the pilot's fits, bases and factors.
  private static final int SHARED_MATRICES = 12;

  /// More of them, for the narrower fits that a widened one starts from and leaves behind.
  private static final int WIDENING_MATRICES = 2;

  /// The result's writers, which come after the sample and the matrices. They count where the
  /// budget covers more than the fit.
  private static final long WRITER_BYTES = 16 * MEBIBYTE;

  /// Rows that a thread holds beside its sums: as read, standardized, and padding.
  private static final int THREAD_ROWS = 280;

  /// A refusal names the budget of the widest gate if that is at most this many times the least.
  private static final double NEAR = 1.25;

  private final Resources resources;
  private final int columnCount;
  private final long rowBytes;
  private final long sampleRows;
  private final long mostSampleRows;
  private final int plannedWidth;
  private final int mostGateWidth;
  private final long cellSampleBytes;
  private final long sketchBytes;
  private final long readerBytes;

  public MemoryPlan(Resources resources, FitOptions options, MatrixShape shape, long readerBytes) {
    this.resources = resources;
    this.readerBytes = readerBytes;
    columnCount = shape.columnCount();
    rowBytes = (long) columnCount * shape.precision().bytes();
    sampleRows = Pilot.sampleSize(shape, options);
    mostSampleRows = shape.rowCount() == ENDLESS ? 2 * sampleRows : sampleRows;
    plannedWidth =
        Math.max(Pilot.plannedWidth(options, columnCount), CellPilot.width(options, columnCount));
    cellSampleBytes = CellPilot.sampleBytes(shape, options);
    int givenRank = options.rank() instanceof Rank.Fixed(int count) ? count : 0;
    mostGateWidth =
        options.method() == Method.SUBSPACE
            ? (int)
                Math.min(
                    GatePilot.mostWidth(givenRank, columnCount),
                    Math.min(columnCount, mostSampleRows))
            : 0;
    sketchBytes = SketchPlan.choose(options, shape).bytes(columnCount, shape.precision());
  }

  /// Throws, naming what is needed, if the fit cannot even start.
  public void require() {
    if (!need(plannedWidth, sampleRows).fits(resources)) {
      Resources _ = named().within(resources);
    }
  }

  /// The need that a refusal names.
  public MemoryNeed named() {
    MemoryNeed least = need(plannedWidth, mostSampleRows);
    return (double) most().mebibytes(resources) <= NEAR * (double) least.mebibytes(resources)
        ? most()
        : least;
  }

  /// What the fit needs on one thread, whatever the rows hold, unless they raise its rank.
  public MemoryNeed most() {
    return need(Math.max(plannedWidth, mostGateWidth), mostSampleRows);
  }

  /// The workers that have room at the start. Throws if not even one has.
  Workers workers() {
    require();
    WidthBudget widths = new WidthBudget(resources, width -> need(width, sampleRows));
    return new Workers(resources, widths, null).forWidth(plannedWidth);
  }

  private MemoryNeed need(int width, long sampled) {
    String otherWay =
        ", or lower `rank`" + (sketchBytes > resources.memory() / 4 ? " or `sketchSize`" : "");
    return new MemoryNeed(
        "fitting " + columnCount + " columns at this rank",
        otherWay,
        sharedBytes(width, sampled),
        threadBytes(width));
  }

  private double sharedBytes(int width, long sampled) {
    double ofWidth = (double) Double.BYTES * width;
    double matrices = SHARED_MATRICES + (width > plannedWidth ? WIDENING_MATRICES : 0);
    double ofFit =
        (double) Math.max(sampled * rowBytes, cellSampleBytes)
            + ofWidth * (matrices * columnCount + 3.0 * (double) sampled + 8.0 * width);
    return (double) (SHARED_BYTES + sketchBytes)
        + Math.max(ofFit, resources.memorySpent() > 0 ? (double) WRITER_BYTES : 0);
  }

  private double threadBytes(int width) {
    double sums = (double) Double.BYTES * (width + 2) * ((double) columnCount + width);
    return (double) (THREAD_BYTES + readerBytes)
        + (double) rowBytes * (THREAD_ROWS + 2.0 * width)
        + Fold.PARTIALS_PER_THREAD * sums;
  }
}
