package dev.rowsieve.formats.io;

import dev.rowsieve.engine.pass.Workers;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.ReadableByteChannel;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.zip.CRC32C;

/// Bytes that come once, in order.
public final class Pipe implements AutoCloseable {
  private static final int LARGEST_READ = 256 << 10;
  private static final long POLL_NANOS = 50_000_000;

  private final ReadableByteChannel channel;
  private final ReadRate rate;
  private final BooleanSupplier cancelled;
  private final Origin origin;
  private final Thread watcher = new Thread(this::watch, "rowsieve-pipe-watcher");
  private final CRC32C checksum = new CRC32C();
  private long received;
  private boolean ended;

  private Pipe(String name, ReadableByteChannel channel, IoOptions io, BooleanSupplier cancelled) {
    this.channel = channel;
    rate = io.rate();
    this.cancelled = cancelled;
    origin = Streamed.piped(name, Receiver::new, io.live());
  }

  /// Takes over `channel`.
  public static Pipe open(
      String name, ReadableByteChannel channel, IoOptions io, BooleanSupplier cancelled) {
    Pipe pipe = new Pipe(name, channel, io, cancelled);
    pipe.watcher.setDaemon(true);
    pipe.watcher.start();
    return pipe;
  }

  public Origin origin() {
    return origin;
  }

  /// The bytes that have come so far.
  public long received() {
    return received;
  }

  /// Reads what is left, and returns the CRC-32C of all bytes.
  public long checksum() {
    try (ByteStream rest = new ByteStream(origin, new Receiver())) {
      long _ = rest.skip(Long.MAX_VALUE);
    }
    return checksum.getValue();
  }

  private final class Receiver extends InputStream {
    @Override
    public int read(byte[] target, int offset, int length) {
      int count;
      try {
        count =
            ended
                ? -1
                : channel.read(ByteBuffer.wrap(target, offset, Math.min(length, LARGEST_READ)));
      } catch (IOException e) {
        throw cancelled.getAsBoolean() ? Workers.cancellation() : origin.readFault(e);
      }
      ended = count < 0;
      // Ctrl-C ends the writer too, and that end is not the end of the rows.
      if (ended && cancelled.getAsBoolean()) {
        throw Workers.cancellation();
      }
      if (!ended) {
        checksum.update(target, offset, count);
        received += count;
        rate.await(count);
      }
      return count;
    }

    @Override
    public int read() {
      return new ByteStream(origin, this).read();
    }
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
