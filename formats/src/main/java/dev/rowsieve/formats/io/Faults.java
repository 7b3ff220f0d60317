package dev.rowsieve.formats.io;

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
