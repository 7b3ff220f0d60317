package dev.rowsieve.formats.output;

import dev.rowsieve.engine.disk.Sync;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/// A file that is written under a hidden name beside its own, and takes that only when it is whole.
public final class NewFile implements AutoCloseable {
  private final Path path;
  private final Path partial;
  private @Nullable OutputFile output;

  /// `tag` tells the hidden files of different runs apart.
  public NewFile(Path path, String tag, List<Path> inputs) throws IOException {
    this.path = path;
    if (Files.isDirectory(path)) {
      throw OutputPaths.refusal(path, "this is a folder. Choose another name.");
    }
    OutputPaths.requireApart(path, inputs);
    partial = path.resolveSibling("." + path.getFileName() + "." + tag + ".partial");
  }

  /// For a file that only this process writes.
  public static NewFile of(Path path, List<Path> inputs) throws IOException {
    return new NewFile(path, Long.toString(ProcessHandle.current().pid()), inputs);
  }

  /// The hidden path under which the file is written.
  public Path hidden() {
    return partial;
  }

  public Path folder() {
    return Objects.requireNonNull(path.toAbsolutePath().getParent());
  }

  /// Starts the hidden file afresh. It stays open until [#sync] or [#close].
  public OutputFile create() throws IOException {
    Files.createDirectories(folder());
    close();
    output = new OutputFile(partial);
    return output;
  }

  public void sync() throws IOException {
    try (OutputFile _ = output) {
      Sync.file(partial);
    }
  }

  public void publish() throws IOException {
    Files.move(partial, path, StandardCopyOption.ATOMIC_MOVE);
    Sync.folder(folder());
  }

  /// Removes the hidden file, if it is still there.
  @Override
  public void close() throws IOException {
    try (OutputFile _ = output) {
      Files.deleteIfExists(partial);
    }
  }
}
