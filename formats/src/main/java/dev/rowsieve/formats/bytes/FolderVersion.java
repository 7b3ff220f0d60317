package dev.rowsieve.formats.bytes;

import java.io.IOException;
import java.nio.file.FileSystemLoopException;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/// What tells one state of a folder from another. Hidden subfolders, and all whose name starts with
/// `_`, are left out, since results may be written there.
///
/// @param bytes of all files
/// @param stamp a digest of their paths, sizes and times
public record FolderVersion(Path path, long bytes, long stamp) {
  /// Odd, with no pattern in its bits.
  private static final long MIXER = 0x9e3779b97f4a7c15L;

  /// Looks at every file.
  static FolderVersion of(Path folder) {
    Tally tally = new Tally(folder);
    try {
      Files.walkFileTree(folder, Set.of(FileVisitOption.FOLLOW_LINKS), Integer.MAX_VALUE, tally);
    } catch (IOException e) {
      throw FileSource.unopenable(folder, e);
    }
    return new FolderVersion(folder, tally.bytes, tally.stamp);
  }

  private static final class Tally extends SimpleFileVisitor<Path> {
    private final Path root;
    private long bytes;
    private long stamp;

    Tally(Path root) {
      this.root = root;
    }

    @Override
    public FileVisitResult preVisitDirectory(Path folder, BasicFileAttributes attributes) {
      String name = String.valueOf(folder.getFileName());
      return !folder.equals(root) && (name.startsWith("_") || name.startsWith("."))
          ? FileVisitResult.SKIP_SUBTREE
          : FileVisitResult.CONTINUE;
    }

    /// A sum does not depend on the order of the listing.
    @Override
    public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
      if (!String.valueOf(file.getFileName()).startsWith("_")) {
        long own = mixed(root.relativize(file).toString().hashCode());
        own = mixed(own + attributes.size());
        stamp += mixed(own + attributes.lastModifiedTime().to(TimeUnit.MICROSECONDS));
        bytes += attributes.size();
      }
      return FileVisitResult.CONTINUE;
    }

    @Override
    public FileVisitResult visitFileFailed(Path file, IOException failure) throws IOException {
      if (failure instanceof FileSystemLoopException) {
        return FileVisitResult.CONTINUE;
      }
      throw failure;
    }

    private static long mixed(long value) {
      long product = value * MIXER;
      return product ^ product >>> Integer.SIZE;
    }
  }
}
