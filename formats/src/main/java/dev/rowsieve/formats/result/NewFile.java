package dev.rowsieve.formats.result;

import dev.rowsieve.engine.disk.Sync;
import dev.rowsieve.formats.io.OutputFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Objects;

/// A file that is written under a hidden name beside its own, and takes that only when it is whole.
final class NewFile implements AutoCloseable {
  private final Path path;
  private final Path partial;

  /// `tag` tells the hidden files of different runs apart.
  NewFile(Path path, String tag, List<Path> inputs) throws IOException {
    this.path = path;
    if (Files.isDirectory(path)) {
      throw ResultFolder.refusal(path, "this is a folder. Choose another name.");
    }
    Places.requireApart(path, inputs);
    partial = path.resolveSibling("." + path.getFileName() + "." + tag + ".partial");
  }

  Path path() {
    return path;
  }

  Path folder() {
    return Objects.requireNonNull(path.toAbsolutePath().getParent());
  }

  /// Starts the hidden file afresh.
  OutputFile create() throws IOException {
    Files.createDirectories(folder());
    close();
    return new OutputFile(partial);
  }

  void sync() throws IOException {
    Sync.file(partial);
  }

  void publish() throws IOException {
    Files.move(partial, path, StandardCopyOption.ATOMIC_MOVE);
    Sync.folder(folder());
  }

  /// Removes the hidden file, if it is still there.
  @Override
  public void close() throws IOException {
    Files.deleteIfExists(partial);
  }
}
