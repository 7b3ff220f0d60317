package dev.rowsieve.perf;

import dev.rowsieve.engine.Progress;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/// Times each pass of a fit, and can empty the file's page cache as each begins. The file is then
/// as cold for the second pass as one that does not fit in memory.
final class PassTimer implements Progress {
  private final Path file;
  private final boolean cold;
  private final List<Double> seconds = new ArrayList<>();
  private final List<Long> diskBytes = new ArrayList<>();
  private long startNanos;
  private long startBytes;

  PassTimer(Path file, boolean cold) {
    this.file = file;
    this.cold = cold;
  }

  @Override
  public void update(String step, long rowsDone, long rowCount) {
    if (!step.startsWith("pass")) {
      return;
    }
    try {
      if (rowsDone == 0) {
        if (cold) {
          evict();
        }
        startBytes = bytesFromDisk();
        startNanos = System.nanoTime();
      } else if (rowsDone == rowCount) {
        seconds.add((double) (System.nanoTime() - startNanos) / 1e9);
        diskBytes.add(bytesFromDisk() - startBytes);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /// One entry a pass. Eviction is not counted.
  List<Double> seconds() {
    return seconds;
  }

  /// What each pass fetched from storage, which shows whether it was cold.
  List<Long> diskBytes() {
    return diskBytes;
  }

  /// With these operands, dd advises POSIX_FADV_DONTNEED for the whole file and copies nothing.
  private void evict() throws IOException {
    ProcessBuilder dd =
        new ProcessBuilder("dd", "if=" + file, "iflag=nocache", "count=0", "status=none");
    if (dd.inheritIO().start().onExit().join().exitValue() != 0) {
      throw new IOException(file + ": dd could not evict the file");
    }
  }

  private static long bytesFromDisk() throws IOException {
    String key = "read_bytes: ";
    return Files.readAllLines(Path.of("/proc/self/io")).stream()
        .filter(line -> line.startsWith(key))
        .mapToLong(line -> Long.parseLong(line.substring(key.length())))
        .sum();
  }
}
