package dev.rowsieve.engine.disk;

import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.engine.RowsieveException.Kind;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/// Puts failures of the file system into words.
public final class Faults {
  private Faults() {}

  /// The cause alone. The JDK's message for the commonest ones is only the file's name.
  public static String reason(Throwable cause) {
    if (cause instanceof NoSuchFileException) {
      return "no such file or folder";
    }
    if (cause instanceof AccessDeniedException) {
      return "permission denied";
    }
    if (cause instanceof FileAlreadyExistsException) {
      return "a file is in the way";
    }
    String reason =
        cause instanceof FileSystemException fault ? fault.getReason() : cause.getMessage();
    return reason == null ? cause.getClass().getSimpleName() : reason;
  }

  /// Refuses at once if `what`, a plural, will not fit in `folder`.
  public static void requireSpace(Path folder, long bytes, String what) {
    long free = folder.toFile().getUsableSpace();
    // A file system that cannot tell reports a size of 0.
    if (bytes > free && folder.toFile().getTotalSpace() > 0) {
      throw new RowsieveException(
          Kind.RESOURCE,
          folder
              + ": not enough disk space: "
              + what
              + " need "
              + Math.ceilDiv(bytes, 1_000_000)
              + " MB, and "
              + free / 1_000_000
              + " MB are free. Make room, or choose another folder.");
    }
  }

  public static RowsieveException cannotWrite(Path path, IOException cause) {
    return new RowsieveException(
        Kind.RESOURCE,
        path
            + ": cannot write ("
            + reason(cause)
            + "). Check free space and permissions, or write somewhere else.",
        cause);
  }
}
