package dev.rowsieve.formats.input;

import dev.rowsieve.engine.Fit;
import dev.rowsieve.engine.FitOptions;
import dev.rowsieve.engine.Resources;
import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.formats.InputOptions;
import dev.rowsieve.formats.io.InputFile;
import dev.rowsieve.formats.io.Pipe;
import dev.rowsieve.formats.io.ReadRate;
import dev.rowsieve.formats.matrix.Description;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.ReadableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/// All that a command was given to read, as one matrix: files and folders, or a pipe.
public sealed interface Input extends AutoCloseable permits Shards, PipeRows {
  /// The path that stands for standard input.
  Path STANDARD = Path.of("-");

  /// Reads and checks all metadata, and no row.
  ///
  /// @param standardInput is opened only if it is named
  /// @param cancelled ends the wait for a pipe
  static Input open(
      List<Path> paths,
      InputOptions options,
      Supplier<ReadableByteChannel> standardInput,
      BooleanSupplier cancelled) {
    Path first = paths.getFirst();
    boolean isPipe =
        first.equals(STANDARD)
            || (Files.exists(first) && !Files.isRegularFile(first) && !Files.isDirectory(first));
    if (paths.size() > 1 && paths.contains(STANDARD)) {
      throw new RowsieveException(
          RowsieveException.Kind.OPTION,
          "standard input must be the only input. Name the files alone, or - alone.");
    }
    if (paths.size() > 1 || !isPipe) {
      return Shards.open(paths, options, cancelled);
    }
    ReadRate rate = options.io().rate();
    if (first.equals(STANDARD)) {
      return PipeRows.open(
          Pipe.open("standard input", standardInput.get(), rate, cancelled), options);
    }
    try {
      return PipeRows.open(
          Pipe.open(first.toString(), FileChannel.open(first), rate, cancelled), options);
    } catch (IOException e) {
      throw InputFile.unopenable(first, e);
    }
  }

  /// For messages.
  String name();

  /// Of a pipe, the row count is [Description#UNKNOWN] until its end, unless a header gives it.
  Description description();

  /// The size of the files, or what has come through the pipe.
  long bytes();

  /// The files and folders as they were named, and the files in those folders.
  List<Path> paths();

  /// Under the keys of `inspect --json`.
  Map<String, @Nullable Object> summary();

  /// Changes when a file does, or the way it is read. It says nothing of a pipe's content.
  String id();

  /// As [#id], but it covers a pipe's content, and reads what is left of it.
  String fingerprint();

  Fit fit(FitOptions options, Resources resources) throws IOException;

  /// Throws if a file is no longer as it was opened.
  void requireUnchanged();

  /// Whether a file that is still there has other content than when it was opened.
  boolean wasRewritten();

  /// Call before the fit, to be able to call [#exactRows].
  default void keepExactRows() {}

  /// The rows of `fit`, from which those of the input can be restored bit for bit.
  ExactRows exactRows(Fit fit);

  @Override
  void close();
}
