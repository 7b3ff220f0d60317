package dev.rowsieve.formats.stash;

import static java.util.Objects.requireNonNull;

import dev.rowsieve.engine.spill.Scratch;
import dev.rowsieve.engine.spill.ScratchFile;
import dev.rowsieve.formats.bytes.ByteAccess;
import dev.rowsieve.formats.bytes.ByteStream;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/// Bytes that are appended and then read by position. The first ones stay in memory, and the rest
/// go to a temporary file with no name. Several threads may read while none appends.
public final class Stash implements AutoCloseable {
  private static final int PAGE_BYTES = 256 << 10;

  private final Path directory;
  private final long memoryBytes;
  private final List<MemorySegment> pages = new ArrayList<>();
  private @Nullable Arena arena;
  private @Nullable ScratchFile file;
  private long size;

  public Stash(Path directory, long memoryBytes) {
    this.directory = directory;
    this.memoryBytes = memoryBytes - memoryBytes % PAGE_BYTES;
  }

  public long size() {
    return size;
  }

  /// Forgets the bytes, and keeps their space.
  public void clear() {
    size = 0;
  }

  /// `bytes` are native, or a view of a byte array.
  @SuppressWarnings("MustBeClosedChecker") // The arena is closed by close().
  public void append(MemorySegment bytes) {
    for (long done = 0; done < bytes.byteSize(); ) {
      MemorySegment part = bytes.asSlice(done, inPage(size, bytes.byteSize() - done));
      if (size >= memoryBytes) {
        file = file == null ? Scratch.temporary(directory) : file;
        file.write(size - memoryBytes, part.asByteBuffer());
      } else {
        if (size / PAGE_BYTES == pages.size()) {
          arena = arena == null ? Arena.ofShared() : arena;
          pages.add(arena.allocate(PAGE_BYTES, Long.BYTES));
        }
        page(size).copyFrom(part);
      }
      size += part.byteSize();
      done += part.byteSize();
    }
  }

  /// Appends up to `most` bytes of `in`, and returns how many there were.
  public long append(ByteStream in, long most, Runnable checkCancellation) {
    byte[] buffer = new byte[(int) Math.min(PAGE_BYTES / 4, most)];
    long done = 0;
    for (int count;
        done < most && (count = in.fill(buffer, 0, (int) Math.min(buffer.length, most - done))) > 0;
        done += count) {
      checkCancellation.run();
      append(MemorySegment.ofArray(buffer).asSlice(0, count));
    }
    return done;
  }

  /// Reads the bytes by position. Closing the access does nothing.
  public ByteAccess access() {
    return this::read;
  }

  private void read(long position, MemorySegment target) {
    Objects.checkFromIndexSize(position, target.byteSize(), size);
    for (long done = 0; done < target.byteSize(); ) {
      long at = position + done;
      MemorySegment part = target.asSlice(done, inPage(at, target.byteSize() - done));
      if (at >= memoryBytes) {
        requireNonNull(file).read(at - memoryBytes, part.asByteBuffer());
      } else {
        part.copyFrom(page(at).asSlice(0, part.byteSize()));
      }
      done += part.byteSize();
    }
  }

  private long inPage(long position, long length) {
    return Math.min(length, PAGE_BYTES - (position < memoryBytes ? position % PAGE_BYTES : 0));
  }

  private MemorySegment page(long position) {
    return pages.get((int) (position / PAGE_BYTES)).asSlice(position % PAGE_BYTES);
  }

  @Override
  public void close() {
    pages.clear();
    try (Arena _ = arena;
        ScratchFile _ = file) {
      arena = null;
      file = null;
    } catch (IOException e) {
      throw ScratchFile.cannotWrite(directory, e);
    }
  }
}
