package dev.rowsieve.engine.disk;

import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicLong;

/// Keeps the disk busy while a large file is written, so that syncing it later takes no time.
public final class WriteBack {
  private static final long STRIDE_BYTES = 32 << 20;

  private final Path file;
  private final AtomicLong written = new AtomicLong();

  public WriteBack(Path file) {
    this.file = file;
  }

  /// Call from any thread, after each write.
  public void wrote(long bytes) {
    long total = written.addAndGet(bytes);
    if (total / STRIDE_BYTES > (total - bytes) / STRIDE_BYTES) {
      LinuxFiles.startWriteBack(file);
    }
  }
}
