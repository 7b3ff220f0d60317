package dev.rowsieve.formats.bytes;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/// What tells one state of a file from another.
///
/// @param key tells a file from one that took its name; null where the system has none
public record FileVersion(long size, FileTime modified, @Nullable Object key) {
  static FileVersion of(BasicFileAttributes attributes) {
    return new FileVersion(attributes.size(), attributes.lastModifiedTime(), attributes.fileKey());
  }

  /// What has happened to the file at `path` since, or null if nothing has.
  @Nullable String change(Path path) throws IOException {
    FileVersion now;
    try {
      now = of(Files.readAttributes(path, BasicFileAttributes.class));
    } catch (NoSuchFileException e) {
      return "removed";
    }
    if (!Objects.equals(key, now.key)) {
      return "replaced";
    }
    if (now.size < size) {
      return "cut short";
    }
    return now.size == size && now.modified.equals(modified) ? null : "changed";
  }
}
