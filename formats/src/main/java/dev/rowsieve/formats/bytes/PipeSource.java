package dev.rowsieve.formats.bytes;

import dev.rowsieve.engine.disk.IoThreads;
import dev.rowsieve.engine.exec.Workers;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ReadableByteChannel;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.zip.CRC32C;

/// Standard input, a named pipe or a device. Its bytes arrive once, in order.
public final class PipeSource extends StreamSource implements AutoCloseable {
  private static final long POLL_NANOS = 50_000_000;

  private final ReadableByteChannel channel;
  private final ReadRate rate;
  private final BooleanSupplier cancelled;
  private final Thread watcher = new Thread(this::watch, "rowsieve-pipe-watcher");
  private final CRC32C checksum = new CRC32C();
  private long received;
  private boolean ended;

  /// Takes over `channel`, and closes it when this source is closed or the run is cancelled.
  public PipeSource(
      String name, ReadableByteChannel channel, IoOptions io, BooleanSupplier cancelled) {
    super(name, io.live() ? Delivery.LIVE : Delivery.ONCE, Long.MAX_VALUE);
    this.channel = channel;
    rate = io.rate();
    this.cancelled = cancelled;
    watcher.setDaemon(true);
    watcher.start();
  }

  /// The number of bytes that have arrived so far.
  public long received() {
    return received;
  }

  /// Reads what is left, and returns the CRC-32C of all bytes.
  public long checksum() {
    long _ = open().skip(Long.MAX_VALUE);
    return checksum.getValue();
  }

  @Override
  protected ByteStream open() {
    return new ByteStream(this, this::receive, () -> {});
  }

  private int receive(byte[] target, int offset, int length) {
    ByteBuffer room = ByteBuffer.wrap(target, offset, Math.min(length, ByteStream.LARGEST_READ));
    int count;
    try {
      count = ended ? -1 : channel.read(room);
    } catch (IOException e) {
      throw cancelled.getAsBoolean() ? Workers.cancellation() : readFault(e);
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

  /// Only closing the channel ends a read that waits for the writer.
  private void watch() {
    while (!Thread.currentThread().isInterrupted() && !cancelled.getAsBoolean()) {
      LockSupport.parkNanos(POLL_NANOS);
    }
    try {
      channel.close();
    } catch (IOException _) {
      // Nothing was written to the channel, so nothing is lost.
    }
  }

  @Override
  public void close() {
    watcher.interrupt();
    IoThreads.awaitEnd(watcher);
  }
}
