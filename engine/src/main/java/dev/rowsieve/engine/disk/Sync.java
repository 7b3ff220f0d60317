package dev.rowsieve.engine.disk;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/// Gets files and their names onto the disk.
public final class Sync {
  private Sync() {}

  /// Returns when what was written to `file` would survive a power cut.
  public static void file(Path file) throws IOException {
    try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
      channel.force(false);
    }
  }

  /// Returns when the names in `folder` would survive a power cut. Windows cannot open a folder,
  /// and some network file systems cannot sync one; both keep names by themselves.
  public static void folder(Path folder) {
    try (FileChannel channel = FileChannel.open(folder)) {
      channel.force(true);
    } catch (IOException _) {
      // A fault of the device shows when the files themselves are synced.
    }
  }
}
