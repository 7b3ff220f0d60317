package dev.rowsieve.engine.pass;

import dev.rowsieve.engine.RowSource;
import dev.rowsieve.engine.kernel.AffineMap;
import dev.rowsieve.engine.kernel.Kernels;
import dev.rowsieve.engine.kernel.PackedBasis;
import dev.rowsieve.engine.kernel.Panel;
import java.io.IOException;
import java.lang.foreign.Arena;
import org.jspecify.annotations.Nullable;

/// The first pass: one read that stores the figures of every row. It can take a range-finder step
/// on the way, over the rows that a provisional judge retains.
public final class MeasurePass implements Fold<Bookmark> {
  private final RowSource source;
  private final Gauge gauge;
  private final @Nullable Judge provisional;
  private final RowFigures figures;
  private final Kernels kernels;
  private final Blocking blocking;
  private final AffineMap toFrame;
  private final @Nullable PackedBasis basis;
  private final Bookmark bookmark;
  private final @Nullable SparseRows entries;
  private final @Nullable SparseProjection projection;
  private final int chunkRows;

  private MeasurePass(
      RowSource source,
      Gauge gauge,
      @Nullable Judge provisional,
      RowFigures figures,
      Bookmark bookmark,
      Arena arena) {
    this.bookmark = bookmark;
    this.source = source;
    this.gauge = gauge;
    this.provisional = provisional;
    this.figures = figures;
    kernels = Kernels.best(source.precision());
    blocking = Blocking.of(source);
    toFrame = gauge.frame().toMap(kernels, arena);
    Subspace subspace = gauge.subspace();
    entries = gauge.sketch().isExact() ? SparseRows.ifFaster(source) : null;
    double[][] directions = gauge.subspaceOrNone().directions();
    basis =
        subspace == null || entries != null ? null : new PackedBasis(kernels, arena, directions);
    projection =
        entries == null
            ? null
            : new SparseProjection(gauge.frame(), source.precision(), directions);
    chunkRows = entries == null ? blocking.chunkRows() : entries.chunkRows(source);
  }

  /// Fills `figures`. With a judge, `bookmark` gets the sums of a step whose Ω is the subspace's
  /// directions.
  public static void run(
      Workers workers,
      RowSource source,
      Gauge gauge,
      @Nullable Judge provisional,
      RowFigures figures,
      Bookmark bookmark)
      throws IOException {
    Workers sized =
        gauge.subspace() == null ? workers : workers.forWidth(gauge.subspace().directions().length);
    try (Arena arena = Arena.ofConfined()) {
      MeasurePass pass = new MeasurePass(source, gauge, provisional, figures, bookmark, arena);
      sized.fold(bookmark.rowsDone(), source.rowCount(), pass.chunkRows, pass);
    }
  }

  /// The figures of a source that is small.
  public static Measures inMemory(Workers workers, RowSource source, Gauge gauge)
      throws IOException {
    int rowCount = Math.toIntExact(source.rowCount());
    Measures measures =
        new Measures(new double[rowCount], new double[gauge.hasResiduals() ? rowCount : 0]);
    run(workers, source, gauge, null, RowFigures.of(measures), new Bookmark());
    return measures;
  }

  @Override
  public Task<Bookmark> newTask(Arena arena) throws IOException {
    FigureWriter writer = new FigureWriter(figures, arena, chunkRows, gauge.hasResiduals());
    if (entries == null || projection == null) {
      return new Worker(arena, writer);
    }
    SparseMeter meter = new SparseMeter(projection, gauge, source.precision(), arena);
    return SparsePasses.measuring(entries.readers().get(), meter, writer, provisional, projection);
  }

  @Override
  public void merge(Bookmark chunk) {
    bookmark.advance(chunk);
  }

  private final class Worker implements Task<Bookmark> {
    private final Panel raw;
    private final Panel[] rawBlocks;
    private final int blockRows;
    private final RowMeter meter;
    private final byte[] flags;
    private final FigureWriter writer;
    private final RowSource.Reader reader;

    Worker(Arena arena, FigureWriter writer) throws IOException {
      this.writer = writer;
      raw = Panel.gapless(kernels, arena, blocking.readRows(), source.columnCount());
      blockRows = blocking.blockRows();
      rawBlocks = new Panel[blocking.readRows() / blockRows];
      for (int i = 0; i < rawBlocks.length; i++) {
        rawBlocks[i] = raw.rows(i * blockRows, blockRows);
      }
      meter = new RowMeter(kernels, arena, blockRows, gauge, toFrame, basis);
      flags = new byte[blockRows];

      reader = source.newReader();
    }

    @Override
    public Bookmark run(long firstRow, int count) throws IOException {
      for (int done = 0; done < count; done += blockRows) {
        int inRead = done / blockRows % rawBlocks.length;
        if (inRead == 0) {
          reader.read(firstRow + done, Math.min(raw.rowCount(), count - done), raw.memory());
        }
        measure(rawBlocks[inRead], firstRow + done, Math.min(blockRows, count - done), done);
      }
      return writer.write(firstRow, count, provisional == null ? null : meter.block().drain());
    }

    private void measure(Panel rows, long firstRow, int count, int inChunk) {
      meter.measure(rows, firstRow, count);
      meter.measures().copyTo(writer.chunk(), inChunk, count);
      if (provisional != null) {
        provisional.flag(meter.measures(), firstRow, count, flags);
        for (int row = 0; row < count; row++) {
          if (flags[row] != 0) {
            meter.block().exclude(row);
          }
        }
        meter.block().accumulate(count);
      }
    }

    @Override
    public void close() throws IOException {
      reader.close();
    }
  }
}
