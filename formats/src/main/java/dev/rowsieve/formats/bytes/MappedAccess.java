package dev.rowsieve.formats.bytes;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.channels.FileChannel;
import org.jspecify.annotations.Nullable;

/// Copies from one mapped window at a time, so page tables do not grow with the file.
///
/// The mapping is touched by `MemorySegment.copy` alone. If the file shrinks, a copy fails with an
/// `InternalError`, where a vector load would kill the JVM.
final class MappedAccess implements ByteAccess {
  /// Takes 2 MiB of page tables at most.
  static final long WINDOW_BYTES = 1L << 30;

  private final FileSource file;
  private final FileChannel channel;
  private final long windowBytes;

  // Confined, because closing a shared arena stops every thread.
  private @Nullable Arena arena;
  private MemorySegment window = MemorySegment.NULL;
  private long windowStart;

  MappedAccess(FileSource file, long windowBytes) {
    this.file = file;
    this.windowBytes = windowBytes;
    channel = file.openChannel();
  }

  @Override
  public void read(long position, MemorySegment target) {
    file.io().rate().await(target.byteSize());
    try {
      for (long done = 0; done < target.byteSize(); ) {
        long offset = offsetInWindow(position + done);
        long length = Math.min(target.byteSize() - done, window.byteSize() - offset);
        MemorySegment.copy(window, offset, target, done, length);
        done += length;
      }
    } catch (IOException | InternalError e) {
      file.requireUnchanged();
      throw file.readFault(e);
    }
  }

  @Override
  public boolean isMapped() {
    return true;
  }

  @SuppressWarnings("MustBeClosedChecker") // The arena is closed by unmap().
  private long offsetInWindow(long position) throws IOException {
    if (position < windowStart || position - windowStart >= window.byteSize()) {
      if (position >= file.size()) {
        throw file.cutShort();
      }
      unmap();
      windowStart = position - position % windowBytes;
      long length = Math.min(windowBytes, file.size() - windowStart);
      arena = Arena.ofConfined();
      window = channel.map(FileChannel.MapMode.READ_ONLY, windowStart, length, arena);
      MappingAdvice.willScan(window);
    }
    return position - windowStart;
  }

  private void unmap() {
    window = MemorySegment.NULL;
    if (arena != null) {
      arena.close();
      arena = null;
    }
  }

  @Override
  public void close() {
    try {
      unmap();

    } finally {
      file.closeChannel(channel);
    }
  }
}
