package dev.rowsieve.formats.bytes;

import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;

/// Reads straight into the target, with no copy of its own.
final class PositionalAccess implements ByteAccess {
  private static final long LARGEST_READ = 1 << 30;

  private final FileSource file;
  private final FileChannel channel;

  PositionalAccess(FileSource file) {
    this.file = file;
    channel = file.openChannel();
  }

  @Override
  public void read(long position, MemorySegment target) {
    file.io().rate().await(target.byteSize());
    try {
      for (long done = 0; done < target.byteSize(); ) {
        long length = Math.min(target.byteSize() - done, LARGEST_READ);
        ByteBuffer rest = target.asSlice(done, length).asByteBuffer();
        int count = channel.read(rest, position + done);
        if (count < 0) {
          file.requireUnchanged();
          throw file.cutShort();
        }
        done += count;
      }
    } catch (IOException e) {
      throw file.readFault(e);
    }
  }

  @Override
  public void close() {
    file.closeChannel(channel);
  }
}
