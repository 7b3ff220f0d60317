package dev.rowsieve.formats.bytes;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.channels.FileChannel;
import java.util.Optional;

/// One thread's view of which parts of a file the operating system has cached. It only guides
/// speed, so a failure counts as cached. Linux says the same of a file that the user neither owns
/// nor may write.
class PageCache implements AutoCloseable {
  private final FileSource file;
  private final FileChannel channel;

  PageCache(FileSource file) {
    this.file = file;
    channel = file.openChannel();
  }

  boolean holds(long position) {
    try (Arena arena = Arena.ofConfined()) {
      return channel.map(FileChannel.MapMode.READ_ONLY, position, 1, arena).isLoaded();
    } catch (IOException | UnsupportedOperationException unmappable) {
      return true;
    }
  }

  /// Offers direct reads if the cache cannot hold the file for the next pass, and would slow this
  /// one.
  Optional<DirectFile> worthBypassing(long position) {
    return file.fitsCache() ? Optional.empty() : file.onFastDisk(position);
  }

  void drop(long position, long length) {
    try (Arena arena = Arena.ofConfined()) {
      long start = position - position % MappingAdvice.ALIGNMENT;
      MemorySegment pages =
          channel.map(FileChannel.MapMode.READ_ONLY, start, position + length - start, arena);
      MappingAdvice.evict(pages);
    } catch (IOException | UnsupportedOperationException _) {
      // The pages stay, which costs only time.
    }
  }

  @Override
  public void close() {
    file.closeChannel(channel);
  }
}
