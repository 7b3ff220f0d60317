package dev.rowsieve.formats.input;

import static java.util.Objects.requireNonNull;

import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.engine.refusal.OptionNames;
import dev.rowsieve.formats.bytes.FileSource;
import dev.rowsieve.formats.bytes.PipeSource;
import dev.rowsieve.formats.copy.RowCopy;
import dev.rowsieve.formats.folder.PathColumns;
import dev.rowsieve.formats.format.InputOptions;
import dev.rowsieve.formats.matrix.Description;
import dev.rowsieve.formats.summary.InputSummary;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.ReadableByteChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/// All that a command was given to read, as one matrix: files and folders, or a pipe.
public final class Input implements AutoCloseable {
  /// The path that stands for standard input.
  public static final Path STANDARD = Path.of("-");

  private final @Nullable InputFiles listed;
  private final @Nullable PipeSource pipe;
  private final PathColumns pathColumns;
  private final InputOptions options;
  private final ShardSet stack;
  private final InputRows rows;

  /// There are either `listed` files or a `pipe`.
  private Input(
      @Nullable InputFiles listed,
      @Nullable PipeSource pipe,
      InputOptions options,
      BooleanSupplier cancelled) {
    this.listed = listed;
    this.pipe = pipe;
    this.options = options;
    pathColumns = listed == null ? PathColumns.of(name()) : listed.listing().pathColumns();
    stack =
        new ShardSet(
            name(), pipe == null ? files() : List.of(pipe), pathColumns, options, cancelled);
    rows = new InputRows(this, stack);
  }

  /// Reads and checks all metadata.
  public static Input of(InputFiles files, InputOptions options, BooleanSupplier cancelled) {
    return new Input(files, null, options, cancelled);
  }

  /// Reads and checks all metadata.
  ///
  /// @param standardInput is opened only if it is named
  /// @param cancelled ends the wait for a pipe
  public static Input open(
      List<Path> paths,
      InputOptions options,
      Supplier<ReadableByteChannel> standardInput,
      BooleanSupplier cancelled) {
    Path first = paths.getFirst();
    if (paths.size() > 1 && paths.contains(STANDARD)) {
      throw new RowsieveException(
          RowsieveException.Kind.OPTION,
          "standard input must be the only input. Name the files alone, or - alone.");
    }
    if (!InputFiles.isPipe(paths)) {
      return of(InputFiles.of(paths, options.io()), options, cancelled);
    }
    boolean isStandard = first.equals(STANDARD);
    PipeSource pipe;
    try {
      ReadableByteChannel channel = isStandard ? standardInput.get() : FileChannel.open(first);
      pipe =
          new PipeSource(
              isStandard ? "standard input" : first.toString(), channel, options.io(), cancelled);
    } catch (IOException e) {
      throw FileSource.unopenable(first, e);
    }
    try {
      return new Input(null, pipe, options, cancelled);
    } catch (RuntimeException e) {
      pipe.close();
      throw e;
    }
  }

  /// The name of the input in messages.
  public String name() {
    if (listed == null) {
      return requireNonNull(pipe).name();
    }
    int others = listed.named().size() - 1;
    return listed.named().getFirst() + (others == 0 ? "" : " and " + others + " more");
  }

  /// Counts may be [Description#UNKNOWN] until the rows have been read.
  public Description description() {
    return stack.description();
  }

  /// The size of the files, or what has come through the pipe.
  public long bytes() {
    long bytes = pipe == null ? 0 : pipe.received();
    for (FileSource file : files()) {
      bytes += file.shardBytes();
    }
    return bytes;
  }

  /// The files in row order. A pipe has none.
  public List<FileSource> files() {
    return listed == null ? List.of() : listed.files();
  }

  /// The files and folders as they were named, and the files in those folders.
  public List<Path> paths() {
    return listed == null ? List.of() : listed.paths();
  }

  /// The entries of the folders that were skipped because they are not data.
  public List<Path> skipped() {
    return listed == null ? List.of() : List.copyOf(listed.listing().skipped());
  }

  /// The warnings about the files, and about the rows that have been read.
  public List<String> warnings() {
    List<String> all = new ArrayList<>(listed == null ? List.of() : listed.listing().warnings());
    all.addAll(rows.warnings());
    return all;
  }

  /// The numbers and words that are read as "no value".
  public List<String> missingValues() {
    return options.missing().given();
  }

  public InputRows rows() {
    return rows;
  }

  /// Prepares to copy chosen rows of the file at this place among the [#files].
  public RowCopy copy(int place) {
    return stack.copy(place);
  }

  /// Throws unless every file can be written back.
  public void requireCopyable() {
    for (int place = 0; place < files().size(); place++) {
      RowCopy _ = copy(place);
    }
  }

  /// Throws unless every file can be written back with new values.
  public void requireRepairable() {
    for (int place = 0; place < files().size(); place++) {
      if (!copy(place).takesEdits()) {
        throw files()
            .get(place)
            .refusal(
                OptionNames.spell(
                    "the values of this file cannot be repaired. Those of dense .npy, .npz, safetensors, raw, vecs and word vector files can, as can the number columns of CSV, and the number and list columns of Parquet, Arrow and JSON Lines. Use convert to get such a file, or leave out `repair`."));
      }
    }
  }

  /// Returns what `inspect --json` prints. Call it once the counts are known.
  public InputSummary summary() {
    List<InputSummary.ShardSummary> shards = new ArrayList<>();
    long firstRow = 0;
    for (FileSource file : files()) {
      long rowCount = stack.rowCount(shards.size());
      shards.add(new InputSummary.ShardSummary(firstRow, file.name(), rowCount));
      firstRow += rowCount;
    }
    return new InputSummary(
        description()
            .summary((files().isEmpty() ? STANDARD : paths().getFirst()).toString(), bytes()),
        List.copyOf(shards),
        pathColumns.names(),
        skipped().stream().map(Path::toString).toList(),
        listed == null
            ? List.of()
            : listed.listing().deltaTables().stream().map(Path::toString).toList(),
        missingValues(),
        warnings(),
        null,
        null);
  }

  /// The [#summary] for a fit's result, by which this input can be known again.
  public InputSummary summary(String fingerprint) {
    return summary().identified(fingerprint, listed == null ? null : listed.contentSample());
  }

  /// Changes when a file does, or the way it is read. It says nothing of a pipe's content.
  public String id() {
    return listed == null
        ? new Digest().add(options.meaning()).add("pipe").toString()
        : listed.id(options);
  }

  /// As [#id], but it covers a pipe's content, and reads what is left of it.
  public String fingerprint() {
    return pipe != null
        ? new Digest().add(id()).add(pipe.checksum() + "/" + pipe.received()).toString()
        : id();
  }

  /// Throws if a file is no longer as it was opened.
  public void requireUnchanged() {
    files().forEach(FileSource::requireShardUnchanged);
  }

  /// Whether a file that is still there has other content than when it was opened.
  public boolean wasRewritten() {
    return files().stream().anyMatch(FileSource::wasRewritten);
  }

  @Override
  public void close() {
    try (PipeSource _ = pipe) {
      rows.release();
    }
  }
}
