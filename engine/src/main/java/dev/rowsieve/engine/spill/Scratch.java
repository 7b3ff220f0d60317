package dev.rowsieve.engine.spill;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.rowsieve.engine.disk.LinuxFiles;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;

/// The folder in which a fit keeps its own files, which only their owner can read.
///
/// @param lasting whether the files have their given names and outlast the fit. If not, on POSIX
///   systems they lose their name before the first write, so not even a kill leaves data behind.
public record Scratch(Path directory, boolean lasting) {

  /// A file with no name, which is gone once it is closed.
  public static ScratchFile temporary(Path directory) {
    return new Scratch(directory, false).open("unnamed", 0);
  }

  /// Opens the file, with what an earlier run left in it, or creates it with space for
  /// `reservedBytes`.
  ScratchFile open(String name, long reservedBytes) {
    Path path =
        lasting
            ? directory.resolve(name)
            : directory.resolve(
                ".rowsieve-" + Long.toHexString(ThreadLocalRandom.current().nextLong()) + ".tmp");
    Set<OpenOption> options =
        new HashSet<>(List.of(StandardOpenOption.READ, StandardOpenOption.WRITE, NOFOLLOW_LINKS));
    if (!lasting) {
      options.add(StandardOpenOption.DELETE_ON_CLOSE);
    }
    try {
      if (!lasting || !Files.exists(path)) {
        Files.createFile(path, permissions(directory, "rw-------"));
      }
      try {
        if (reservedBytes > 0) {
          LinuxFiles.reserve(path, reservedBytes);
        }
        return new ScratchFile(FileChannel.open(path, options), lasting ? path : directory);
      } catch (IOException | RuntimeException e) {
        if (!lasting || reservedBytes > 0) {
          Files.deleteIfExists(path);
        }
        throw e;
      }
    } catch (IOException e) {
      throw ScratchFile.cannotWrite(directory, e);
    }
  }

  /// Such as `rw-------`, where the file system has permissions.
  public static FileAttribute<?>[] permissions(Path directory, String permissions) {
    return directory.getFileSystem().supportedFileAttributeViews().contains("posix")
        ? new FileAttribute<?>[] {
          PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(permissions))
        }
        : new FileAttribute<?>[0];
  }
}
