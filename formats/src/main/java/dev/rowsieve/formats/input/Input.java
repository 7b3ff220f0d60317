package dev.rowsieve.formats.input;

import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.formats.bytes.FileSource;
import dev.rowsieve.formats.bytes.PipeSource;
import dev.rowsieve.formats.folder.LocalTree;
import dev.rowsieve.formats.folder.PathColumns;
import dev.rowsieve.formats.folder.ShardList;
import dev.rowsieve.formats.format.InputOptions;
import dev.rowsieve.formats.matrix.Description;
import dev.rowsieve.formats.summary.InputSummary;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.ReadableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/// All that a command was given to read, as one matrix: files and folders, or a pipe.
public final class Input implements AutoCloseable {
  /// The path that stands for standard input.
  public static final Path STANDARD = Path.of("-");

  private final List<Path> named;
  private final @Nullable PipeSource pipe;
  private final List<FileSource> files = new ArrayList<>();
  private final List<Path> skipped = new ArrayList<>();
  private final List<String> folderWarnings = new ArrayList<>();
  private final PathColumns pathColumns;
  private final InputOptions options;
  private final ShardSet stack;
  private final InputRows rows;

  /// The paths are `named` files and folders, unless there is a `pipe`.
  private Input(
      List<Path> named,
      @Nullable PipeSource pipe,
      InputOptions options,
      BooleanSupplier cancelled) {
    this.named = named;
    this.pipe = pipe;
    this.options = options;
    if (pipe == null) {
      ShardList<Path> list = listing(named);
      pathColumns = list.pathColumns();
      folderWarnings.addAll(list.warnings());
      skipped.addAll(list.skipped());
      for (Path path : list.files()) {
        files.add(FileSource.of(path, options.io()));
      }
    } else {
      pathColumns = PathColumns.of(pipe.name());
    }
    stack =
        new ShardSet(name(), pipe == null ? files : List.of(pipe), pathColumns, options, cancelled);
    rows = new InputRows(this, stack);
  }

  private static ShardList<Path> listing(List<Path> named) {
    try {
      return new ShardList<>(new LocalTree(), named);
    } catch (IOException e) {
      throw FileSource.unopenable(named.getFirst(), e);
    }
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
    boolean isStandard = first.equals(STANDARD);
    if (!isStandard
        && (paths.size() > 1
            || !Files.exists(first)
            || Files.isRegularFile(first)
            || Files.isDirectory(first))) {
      return new Input(paths, null, options, cancelled);
    }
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
      return new Input(List.of(), pipe, options, cancelled);
    } catch (RuntimeException e) {
      pipe.close();
      throw e;
    }
  }

  /// The name of the input in messages.
  public String name() {
    return pipe != null
        ? pipe.name()
        : named.getFirst() + (named.size() == 1 ? "" : " and " + (named.size() - 1) + " more");
  }

  /// Counts may be [Description#UNKNOWN] until the rows have been read.
  public Description description() {
    return stack.description();
  }

  /// The size of the files, or what has come through the pipe.
  public long bytes() {
    long bytes = pipe == null ? 0 : pipe.received();
    for (FileSource file : files) {
      bytes += file.size();
    }
    return bytes;
  }

  /// The files in row order. A pipe has none.
  public List<FileSource> files() {
    return Collections.unmodifiableList(files);
  }

  /// The files and folders as they were named, and the files in those folders.
  public List<Path> paths() {
    Set<Path> paths = new LinkedHashSet<>(named);
    for (FileSource file : files) {
      paths.add(file.path());
    }
    return List.copyOf(paths);
  }

  /// The entries of the folders that were skipped because they are not data.
  public List<Path> skipped() {
    return Collections.unmodifiableList(skipped);
  }

  /// The warnings about the files, and about the rows that have been read.
  public List<String> warnings() {
    List<String> all = new ArrayList<>(folderWarnings);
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
        missingValues(),
        warnings(),
        null);
  }

  /// Changes when a file does, or the way it is read. It says nothing of a pipe's content.
  public String id() {
    Digest digest = new Digest().add(options.meaning());
    for (FileSource file : files) {
      // Leaving out the folder lets a run go on from another working folder.
      long modified = file.version().modified().to(TimeUnit.MICROSECONDS);
      digest.add(file.path().getFileName() + "/" + file.size() + "/" + modified);
    }
    return (pipe == null ? digest : digest.add("pipe")).toString();
  }

  /// As [#id], but it covers a pipe's content, and reads what is left of it.
  public String fingerprint() {
    return pipe != null
        ? new Digest().add(id()).add(pipe.checksum() + "/" + pipe.received()).toString()
        : id();
  }

  /// Throws if a file is no longer as it was opened.
  public void requireUnchanged() {
    files().forEach(FileSource::requireUnchanged);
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
