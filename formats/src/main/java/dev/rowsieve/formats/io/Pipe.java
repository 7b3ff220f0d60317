package dev.rowsieve.formats.io;

import dev.rowsieve.engine.pass.Workers;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.channels.ReadableByteChannel;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.zip.CRC32C;

/// Bytes that come once, in order. The first ones are held, so that a header can be looked at
/// before it is consumed.
public final class Pipe implements Origin, AutoCloseable {
  private static final int HEAD_BYTES = 64 << 10;
  private static final int LARGEST_READ = 1 << 20;
  private static final long POLL_NANOS = 50_000_000;

  private final String name;
  private final ReadableByteChannel channel;
  private final ReadRate rate;
  private final BooleanSupplier cancelled;
  private final Thread watcher = new Thread(this::watch, "rowsieve-pipe-watcher");
  private final CRC32C checksum = new CRC32C();
  private MemorySegment head = MemorySegment.NULL;
  private long position;
  private long received;

  private Pipe(String name, ReadableByteChannel channel, ReadRate rate, BooleanSupplier cancelled) {
    this.name = name;
    this.channel = channel;
    this.rate = rate;
    this.cancelled = cancelled;
  }

  /// Waits for the head. Takes over `channel`.
  public static Pipe open(
      String name, ReadableByteChannel channel, ReadRate rate, BooleanSupplier cancelled) {
    Pipe pipe = new Pipe(name, channel, rate, cancelled);
    pipe.watcher.setDaemon(true);
    pipe.watcher.start();
    try {
      MemorySegment head = MemorySegment.ofArray(new byte[HEAD_BYTES]);
      pipe.head = head.asSlice(0, pipe.receive(head));
      return pipe;
    } catch (RuntimeException e) {
      pipe.close();
      throw e;
    }
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public long size() {
    return head.byteSize();
  }

  @Override
  public ByteAccess newAccess() {
    return new ByteAccess() {
      @Override
      public void read(long position, MemorySegment target) {
        target.copyFrom(head.asSlice(position, target.byteSize()));
      }

      @Override
      public void close() {}
    };
  }

  /// Fills `target` with the next bytes, and returns how many: fewer only at the end.
  public long read(MemorySegment target) {
    long held = Math.clamp(head.byteSize() - position, 0, target.byteSize());
    if (held > 0) {
      MemorySegment.copy(head, position, target, 0, held);
    }
    long count = held + receive(target.asSlice(held));
    position += count;
    return count;
  }

  /// Returns how many bytes there were to skip.
  public long skip(long count) {
    MemorySegment waste = MemorySegment.ofArray(new byte[HEAD_BYTES]);
    long left = count;
    for (long got = 1; left > 0 && got > 0; left -= got) {
      got = read(waste.asSlice(0, Math.min(left, HEAD_BYTES)));
    }
    return count - left;
  }

  /// The bytes that have come so far.
  public long received() {
    return received;
  }

  /// The CRC-32C of those bytes.
  public long checksum() {
    return checksum.getValue();
  }

  private long receive(MemorySegment target) {
    long done = 0;
    try {
      while (done < target.byteSize()) {
        ByteBuffer part =
            target.asSlice(done, Math.min(target.byteSize() - done, LARGEST_READ)).asByteBuffer();
        int count = channel.read(part);
        if (count < 0) {
          break;
        }
        checksum.update(part.flip());
        rate.await(count);
        done += count;
      }
    } catch (IOException e) {
      throw cancelled.getAsBoolean() ? Workers.cancellation() : readFault(e);
    }
    received += done;
    // Ctrl-C ends the writer too, and that end is not the end of the rows.
    if (done < target.byteSize() && cancelled.getAsBoolean()) {
      throw Workers.cancellation();
    }
    return done;
  }

  /// Only closing the channel ends a read that waits for the writer.
  private void watch() {
    while (!Thread.currentThread().isInterrupted() && !cancelled.getAsBoolean()) {
      LockSupport.parkNanos(POLL_NANOS);
    }
    try {
      channel.close();
    } catch (IOException _) {
      // Nothing was written to it.
    }
  }

  @Override
  public void close() {
    watcher.interrupt();
    try {
      watcher.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
