package dev.rowsieve.formats.input;

import dev.rowsieve.engine.Fit;
import dev.rowsieve.engine.FitOptions;
import dev.rowsieve.engine.Resources;
import dev.rowsieve.engine.RowSource;
import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.engine.Sieve;
import dev.rowsieve.engine.pass.Workers;
import dev.rowsieve.formats.InputOptions;
import dev.rowsieve.formats.Inputs;
import dev.rowsieve.formats.io.InputFile;
import dev.rowsieve.formats.matrix.Description;
import dev.rowsieve.formats.matrix.FileMatrix;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/// One file or many, as one matrix.
public final class Shards implements Input {
  private final List<Path> named;
  private final ShardList list;
  private final InputOptions options;
  private final List<InputFile> files;
  private final long[] rowCounts;
  private final Description description;
  private final ShardedMatrix matrix;

  private Shards(List<Path> named, InputOptions options, BooleanSupplier cancelled) {
    this.named = named;
    this.options = options;
    list = ShardList.of(named);
    files = new ArrayList<>();
    rowCounts = new long[list.files().size()];
    long[] starts = new long[rowCounts.length + 1];
    List<InputFile> filled = new ArrayList<>();
    ShardMatch match = null;
    Description whole = null;
    long readerBytes = 0;
    for (Path path : list.files()) {
      if (cancelled.getAsBoolean()) {
        throw Workers.cancellation();
      }
      InputFile file = InputFile.of(path, options.io());
      FileMatrix shard = match == null ? Inputs.open(file, options) : match.open(file);
      rowCounts[files.size()] = shard.rowCount();
      files.add(file);
      if (shard.rowCount() > 0 && shard.columnCount() > 0) {
        match = match == null ? new ShardMatch(shard, options) : match;
        whole = whole == null ? shard.description() : whole.followedBy(shard.description());
        readerBytes = Math.max(readerBytes, shard.readerBytes());
        filled.add(file);
        starts[filled.size()] = whole.rowCount();
      }
    }
    if (match == null || whole == null) {
      throw new RowsieveException(
          RowsieveException.Kind.INPUT,
          name() + ": the matrix is empty. Check the step that wrote it.");
    }
    description = whole;
    matrix =
        new ShardedMatrix(
            filled,
            Arrays.copyOf(starts, filled.size() + 1),
            whole,
            readerBytes,
            match.first(),
            match::open);
  }

  public static Shards open(List<Path> paths, InputOptions options, BooleanSupplier cancelled) {
    return new Shards(paths, options, cancelled);
  }

  public RowSource rows() {
    return matrix;
  }

  public int count() {
    return files.size();
  }

  /// What the folders hold that was taken for no shard.
  public List<Path> skipped() {
    return list.skipped();
  }

  @Override
  public String name() {
    return named.getFirst() + (named.size() == 1 ? "" : " and " + (named.size() - 1) + " more");
  }

  @Override
  public Description description() {
    return description;
  }

  @Override
  public long bytes() {
    long bytes = 0;
    for (InputFile file : files) {
      bytes += file.size();
    }
    return bytes;
  }

  @Override
  public List<Path> paths() {
    Set<Path> paths = new LinkedHashSet<>(named);
    paths.addAll(list.files());
    return List.copyOf(paths);
  }

  @Override
  public Map<String, @Nullable Object> summary() {
    List<Map<String, Object>> shards = new ArrayList<>();
    long firstRow = 0;
    for (int i = 0; i < rowCounts.length; i++) {
      shards.add(
          new TreeMap<>(
              Map.of("path", files.get(i).name(), "first_row", firstRow, "rows", rowCounts[i])));
      firstRow += rowCounts[i];
    }
    List<String> skipped = new ArrayList<>();
    for (Path path : list.skipped()) {
      skipped.add(path.toString());
    }
    Map<String, @Nullable Object> summary =
        description.summary(named.getFirst().toString(), bytes());
    summary.put("shards", shards);
    summary.put("files_skipped", skipped);
    return summary;
  }

  /// Leaves out the folders, so that a run can go on from another working folder.
  @Override
  public String id() {
    Digest digest = new Digest().add(options.meaning());
    for (InputFile file : files) {
      digest.add(
          file.path().getFileName()
              + "/"
              + file.size()
              + "/"
              + file.version().modified().to(TimeUnit.MICROSECONDS));
    }
    return digest.toString();
  }

  @Override
  public String fingerprint() {
    return id();
  }

  @Override
  public Fit fit(FitOptions options, Resources resources) throws IOException {
    return Sieve.fit(matrix, options, resources);
  }

  @Override
  public void requireUnchanged() {
    for (InputFile file : files) {
      file.requireUnchanged();
    }
  }

  @Override
  public boolean wasRewritten() {
    for (InputFile file : files) {
      if (file.wasRewritten()) {
        return true;
      }
    }
    return false;
  }

  @Override
  public ExactRows exactRows(Fit fit) {
    return description.type().exceedsFloats()
        ? new ExactRows(matrix.asStored(), description.type())
        : ExactRows.of(fit.rows());
  }

  @Override
  public void close() {}
}
