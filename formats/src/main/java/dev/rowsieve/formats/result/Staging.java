package dev.rowsieve.formats.result;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.rowsieve.engine.RowsieveException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;

/// The hidden subfolder in which a result is built. One run at a time holds its lock, so whatever
/// that run finds in it was left by one that was killed.
final class Staging implements AutoCloseable {
  private static final String NAME = ".rowsieve-staging";
  private static final String LOCK = "lock";

  private final Path path;
  private final FileChannel lock;

  private Staging(Path path, FileChannel lock) {
    this.path = path;
    this.lock = lock;
  }

  static Path in(Path folder) {
    return folder.resolve(NAME);
  }

  static Staging claim(Path folder) throws IOException {
    Path path = in(folder);
    if (!Files.isDirectory(path, NOFOLLOW_LINKS)) {
      Files.createDirectory(path);
    }
    Staging staging = new Staging(path, FileChannel.open(path.resolve(LOCK), CREATE, WRITE));
    try {
      if (!staging.tryLock()) {
        throw new RowsieveException(
            RowsieveException.Kind.OPTION,
            folder + ": another run is writing here. Wait for it, or choose another folder.");
      }
      staging.clear();
      return staging;
    } catch (IOException | RuntimeException e) {
      staging.lock.close();
      throw e;
    }
  }

  Path path() {
    return path;
  }

  private boolean tryLock() throws IOException {
    try {
      return lock.tryLock() != null;
    } catch (OverlappingFileLockException e) {
      return false;
    }
  }

  private void clear() throws IOException {
    try (DirectoryStream<Path> files = Files.newDirectoryStream(path)) {
      for (Path file : files) {
        if (!file.endsWith(LOCK)) {
          Files.delete(file);
        }
      }
    }
  }

  @Override
  public void close() throws IOException {
    try (lock) {
      clear();
      Files.delete(path.resolve(LOCK));
    }
    Files.delete(path);
  }
}
