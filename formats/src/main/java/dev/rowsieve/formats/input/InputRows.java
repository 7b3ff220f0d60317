package dev.rowsieve.formats.input;

import dev.rowsieve.engine.Checkpoints;
import dev.rowsieve.engine.Fit;
import dev.rowsieve.engine.FitOptions;
import dev.rowsieve.engine.Model;
import dev.rowsieve.engine.Progress;
import dev.rowsieve.engine.Resources;
import dev.rowsieve.engine.RowSource;
import dev.rowsieve.engine.RowStream;
import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.engine.Sieve;
import dev.rowsieve.engine.Spill;
import dev.rowsieve.engine.disk.Faults;
import dev.rowsieve.engine.model.Examined;
import dev.rowsieve.engine.model.Examiner;
import dev.rowsieve.engine.pass.Fold;
import dev.rowsieve.engine.pass.Gaps;
import dev.rowsieve.formats.matrix.Description;
import dev.rowsieve.formats.matrix.Entries;
import dev.rowsieve.formats.matrix.FileMatrix;
import dev.rowsieve.formats.matrix.Names;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.matrix.Reading;
import dev.rowsieve.formats.sparse.SparseStore;
import dev.rowsieve.formats.table.IdStore;
import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/// The ways through the rows of an [Input], of which a command takes one: [#fit], [#examine],
/// [#scan] or [#survey]. It owns what that read leaves on disk.
public final class InputRows {
  private final Input input;
  private final Stack stack;
  private final InputWarnings warnings;
  private boolean keepsExactRows;
  private @Nullable IdStore ids;
  private @Nullable SparseStore entries;
  private @Nullable Replay replay;

  InputRows(Input input, Stack stack, InputWarnings warnings) {
    this.input = input;
    this.stack = stack;
    this.warnings = warnings;
  }

  /// Null if no id columns were named, or no rows have been read.
  public @Nullable IdStore ids() {
    return ids;
  }

  /// Call before the fit, to be able to call [#exactRows].
  public void keepExactRows() {
    keepsExactRows = stack.description().type().exceedsFloats();
  }

  /// The rows of `fit`, from which those of the input can be restored bit for bit.
  public ExactRows exactRows(Fit fit) {
    return keepsExactRows && stack.isDirect()
        ? new ExactRows(stack.matrix().asStored(), stack.description().type())
        : ExactRows.of(fit.rows());
  }

  /// The engine knows no names, so its findings about the input are given them here.
  public Fit fit(FitOptions fitOptions, Resources resources) throws IOException {
    try {
      return fitRows(fitOptions, reading(resources));
    } catch (RowsieveException e) {
      throw NamedFailures.named(e, input, stack);
    }
  }

  private Fit fitRows(FitOptions fitOptions, Reading reading) throws IOException {
    Resources resources = reading.resources();
    if (stack.isSparse()) {
      return Sieve.fit(loadEntries(reading), fitOptions, resources);
    }
    if (stack.isDirect()) {
      return Sieve.fit(direct(reading), fitOptions, resources);
    }
    if (resources.spill() == Spill.NEVER && !input.files().isEmpty()) {
      scan(reading, matrix -> (rows, count) -> {});
      replay = new Replay(stack, Reading.quiet(resources, reading.delivered()));
      return Sieve.fit(replay, fitOptions, resources.withThreads(1));
    }
    // The engine cannot know how long a stream is.
    if (!resources.checkpoints().map(Checkpoints::exist).orElse(false)) {
      double values =
          (double) Math.max(0, stack.description().rowCount())
              * Math.max(0, stack.description().columnCount());
      Faults.requireSpace(
          resources.spillDirectory(),
          (long) (values * reading.delivered().bytes()),
          "the spilled rows");
    }
    try (StackedFeed feed = new StackedFeed(stack, reading, keepsExactRows)) {
      return Sieve.fit(feed, fitOptions, resources);
    }
  }

  private RowSource direct(Reading reading) {
    for (int shard = 0; ids != null && shard < stack.size(); shard++) {
      ((FileMatrix) stack.open(shard)).idReader().accept(reading);
    }
    return stack.matrix();
  }

  /// Runs all rows through a model. `sink` takes the results in row order, on one thread at a time.
  public void examine(
      Model model, Examiner.Wanted wanted, Resources resources, Fold.Sink<Examined> sink)
      throws IOException {
    Examination examination = new Examination(input.name(), model, wanted, sink);
    examination.requireWidth(stack.description().columnCount());
    boolean isLive = stack.origin(0).isLive();
    // Decoding ahead would wait for rows that have not come.
    Reading reading = reading(isLive ? resources.withThreads(1) : resources);
    try {
      if (stack.isSparse() || stack.isDirect()) {
        examination.over(stack.isSparse() ? loadEntries(reading) : direct(reading), reading);
        return;
      }
      try (StackedFeed feed = new StackedFeed(stack, reading, false)) {
        examination.over(feed, stack.description(), reading, isLive);
      }
    } catch (RowsieveException e) {
      throw e.getCause() instanceof Gaps.Found ? NamedFailures.named(e, input, stack) : e;
    }
  }

  /// Reads all rows in order.
  public void scan(Resources resources, RowScan.Start start) throws IOException {
    scan(reading(resources), start);
  }

  private void scan(Reading reading, RowScan.Start start) throws IOException {
    if (stack.isSparse()) {
      RowStream rows = RowScan.inOrder(loadEntries(reading));
      RowScan.run(input.name(), "reading rows", rows, stack.description(), reading, start);
      return;
    }
    try (StackedFeed feed = new StackedFeed(stack, reading, keepsExactRows)) {
      RowScan.run(input.name(), "reading rows", feed, stack.description(), reading, start);
    }
  }

  /// Reads the rows if that is what it takes to know the counts.
  public void survey(Resources resources) throws IOException {
    if (stack.description().rowCount() != Description.UNKNOWN
        && stack.description().columnCount() != Description.UNKNOWN) {
      return;
    }
    Reading reading = reading(resources, id -> {});
    if (stack.isSparse()) {
      Entries.Shape _ = stack.entries().emitter().apply(reading, (row, column, value) -> {});
    } else {
      scan(reading, matrix -> (rows, count) -> {});
    }
  }

  private SparseStore loadEntries(Reading reading) {
    Progress progress = reading.resources().progress();
    progress.update("reading entries", 0, Progress.UNKNOWN);
    SparseStore store = SparseStore.of(stack.entries(), reading);
    entries = store;
    progress.update("reading entries", store.rowCount(), store.rowCount());
    return store;
  }

  private Reading reading(Resources resources) {
    List<Names.Id> columns = stack.description().names().ids();
    ids = columns.isEmpty() ? null : new IdStore(columns, resources.spillDirectory());
    return reading(resources, ids == null ? id -> {} : ids::add);
  }

  private Reading reading(Resources resources, Consumer<@Nullable String> idCells) {
    return new Reading(
        resources, NumberType.of(stack.description().type().precision()), idCells, warnings::add);
  }

  void release() {
    try (IdStore _ = ids;
        SparseStore _ = entries;
        Replay _ = replay) {
      ids = null;
    }
  }
}
