package dev.rowsieve.formats.result;

import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.formats.output.OutputPaths;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/// The hidden subfolder in which a result is built. One run at a time holds its lock, so whatever
/// that run finds in it was left by one that was killed.
record StagingFolder(Path path, Path realFolder, FileChannel lock) implements AutoCloseable {
  private static final String NAME = ".rowsieve-staging";
  private static final String LOCK = "lock";

  /// The folders that this process holds. Closing a second channel to a lock would release it.
  private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

  static Path in(Path folder) {
    return folder.resolve(NAME);
  }

  static StagingFolder claim(Path folder) throws IOException {
    Path realFolder = folder.toRealPath();
    if (!HELD.add(realFolder)) {
      throw taken(folder);
    }
    FileChannel lock = null;
    try {
      Path file = in(folder).resolve(LOCK);
      Object before = create(file);
      lock = FileChannel.open(file, StandardOpenOption.WRITE);
      // A run that ended just now may have deleted the file that was opened.
      if (lock.tryLock() == null || !Objects.equals(before, key(file))) {
        throw taken(folder);
      }
      StagingFolder staging = new StagingFolder(in(folder), realFolder, lock);
      staging.clear();
      return staging;
    } catch (IOException | RuntimeException e) {
      try (FileChannel _ = lock) {
        HELD.remove(realFolder);
      }
      if (e instanceof NoSuchFileException) {
        throw taken(folder);
      }
      throw e;
    }
  }

  private static @Nullable Object create(Path lock) throws IOException {
    Path staging = Objects.requireNonNull(lock.getParent());
    if (Files.isSymbolicLink(staging)) {
      throw new FileAlreadyExistsException(staging.toString());
    }
    Files.createDirectories(staging);
    FileChannel.open(lock, StandardOpenOption.CREATE, StandardOpenOption.WRITE).close();
    return key(lock);
  }

  private static @Nullable Object key(Path file) throws IOException {
    return Files.readAttributes(file, BasicFileAttributes.class).fileKey();
  }

  private static RowsieveException taken(Path folder) {
    return OutputPaths.refusal(
        folder, "another run is writing here. Wait for it, or choose another folder.");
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

  static void deleteIfEmpty(Path folder) throws IOException {
    try {
      Files.deleteIfExists(folder);
    } catch (DirectoryNotEmptyException _) {
      // It holds a result, or another run has just come.
    }
  }

  @Override
  public void close() throws IOException {
    try (lock) {
      clear();
      Files.deleteIfExists(path.resolve(LOCK));
    } finally {
      HELD.remove(realFolder);
    }
    deleteIfEmpty(path);
  }
}
