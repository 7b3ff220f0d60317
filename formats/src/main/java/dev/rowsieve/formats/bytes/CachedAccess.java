package dev.rowsieve.formats.bytes;

import java.lang.foreign.MemorySegment;
import java.util.LinkedHashMap;

/// Makes many tiny reads cheap, as long as they move forward through a few places at a time.
public final class CachedAccess implements ByteAccess {
  private static final int WINDOWS = 16;
  private static final int WINDOW_BYTES = 32 << 10;

  private final ByteAccess access;
  private final long end;

  /// By where they start, the least recently used first.
  private final LinkedHashMap<Long, MemorySegment> windows = new LinkedHashMap<>(WINDOWS, 1, true);

  /// Reads nothing from `end` on. `access` stays the caller's to close.
  public CachedAccess(ByteAccess access, long end) {
    this.access = access;
    this.end = end;
  }

  @Override
  public void read(long position, MemorySegment target) {
    long start = position - position % WINDOW_BYTES;
    if (position + target.byteSize() > start + WINDOW_BYTES) {
      access.read(position, target);
      return;
    }
    MemorySegment window = windows.get(start);
    if (window == null) {
      window =
          MemorySegment.ofArray(access.bytes(start, (int) Math.min(WINDOW_BYTES, end - start)));
      windows.put(start, window);
      if (windows.size() > WINDOWS) {
        windows.pollFirstEntry();
      }
    }
    MemorySegment.copy(window, position - start, target, 0, target.byteSize());
  }
}
