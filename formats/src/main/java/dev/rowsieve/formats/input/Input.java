package dev.rowsieve.formats.input;

import dev.rowsieve.formats.InputOptions;
import dev.rowsieve.formats.io.InputFile;
import dev.rowsieve.formats.io.Pipe;
import dev.rowsieve.formats.matrix.Description;
import java.nio.channels.ReadableByteChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/// All that a command was given to read, as one matrix: files and folders, or a pipe.
public final class Input implements AutoCloseable {
  /// The path that stands for standard input.
  public static final Path STANDARD = Path.of("-");

  private final Origins origins;
  private final InputOptions options;
  private final Stack stack;
  private final InputWarnings warnings = new InputWarnings();
  private final InputRows rows;

  private Input(Origins origins, InputOptions options, BooleanSupplier cancelled) {
    this.origins = origins;
    this.options = options;
    stack = new Stack(origins, options, cancelled);
    rows = new InputRows(this, stack, warnings);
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
    Origins origins = Origins.open(paths, options.io(), standardInput, cancelled);
    try {
      return new Input(origins, options, cancelled);
    } catch (RuntimeException e) {
      origins.close();
      throw e;
    }
  }

  /// For messages.
  public String name() {
    return origins.name();
  }

  /// Counts may be [Description#UNKNOWN] until the rows have been read.
  public Description description() {
    return stack.description();
  }

  /// The size of the files, or what has come through the pipe.
  public long bytes() {
    return origins.bytes();
  }

  /// Empty for a pipe.
  public List<InputFile> files() {
    return origins instanceof Origins.OnDisk disk ? disk.all() : List.of();
  }

  /// The files and folders as they were named, and the files in those folders.
  public List<Path> paths() {
    Set<Path> paths = new LinkedHashSet<>();
    if (origins instanceof Origins.OnDisk disk) {
      paths.addAll(disk.named());
      paths.addAll(disk.list().files());
    }
    return List.copyOf(paths);
  }

  /// What the folders hold that was taken for no shard.
  public List<Path> skipped() {
    return origins instanceof Origins.OnDisk disk ? disk.list().skipped() : List.of();
  }

  /// What was odd in the rows that have been read.
  public List<String> warnings() {
    return warnings.all();
  }

  public InputRows rows() {
    return rows;
  }

  /// Under the keys of `inspect --json`, once the counts are known.
  public Map<String, @Nullable Object> summary() {
    List<Map<String, Object>> shards = new ArrayList<>();
    long firstRow = 0;
    for (InputFile file : files()) {
      long rowCount = stack.rowCount(shards.size());
      shards.add(
          new TreeMap<>(Map.of("path", file.name(), "first_row", firstRow, "rows", rowCount)));
      firstRow += rowCount;
    }
    Map<String, @Nullable Object> summary =
        description()
            .summary((files().isEmpty() ? STANDARD : paths().getFirst()).toString(), bytes());
    summary.put("shards", shards);
    summary.put("files_skipped", skipped().stream().map(Path::toString).toList());
    summary.put("warnings", warnings());
    return summary;
  }

  /// Changes when a file does, or the way it is read. It says nothing of a pipe's content.
  public String id() {
    return origins.identify(new Digest().add(options.meaning())).toString();
  }

  /// As [#id], but it covers a pipe's content, and reads what is left of it.
  public String fingerprint() {
    return origins instanceof Origins.Piped(Pipe pipe)
        ? new Digest().add(id()).add(pipe.checksum() + "/" + pipe.received()).toString()
        : id();
  }

  /// Throws if a file is no longer as it was opened.
  public void requireUnchanged() {
    files().forEach(InputFile::requireUnchanged);
  }

  /// Whether a file that is still there has other content than when it was opened.
  public boolean wasRewritten() {
    return files().stream().anyMatch(InputFile::wasRewritten);
  }

  @Override
  public void close() {
    try (origins) {
      rows.release();
    }
  }
}
