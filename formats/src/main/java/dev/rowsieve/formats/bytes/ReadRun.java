package dev.rowsieve.formats.bytes;

/// The unbroken run of bytes that one reader is on, and where it is likely to end.
///
/// The threads of a pass take chunks of one size in turn. So the reader's shortest run so far tells
/// where this one will end.
final class ReadRun {
  /// A read that starts this near the last one's end continues a run, past a batch's metadata.
  private static final long NEAR_BYTES = 64 << 10;

  /// A run of this length is a scan's. Shorter ones are a sample's.
  private static final long SCAN_BYTES = 1 << 20;

  private long start;
  private long end;
  private long chunkBytes = Long.MAX_VALUE;

  /// Call before each read. Returns whether it starts a new run.
  boolean note(long position, long length) {
    boolean jumps = Math.abs(position - end) > NEAR_BYTES;
    if (jumps) {
      chunkBytes = isScan() ? Math.min(chunkBytes, end - start) : chunkBytes;
      start = position;
    }
    end = position + length;
    return jumps;
  }

  boolean isScan() {
    return end - start >= SCAN_BYTES;
  }

  /// The position at which the current run is likely to end, in a file of this size.
  long expectedEnd(long size) {
    return end + Math.min(size - end, Math.floorMod(start - end, chunkBytes));
  }
}
