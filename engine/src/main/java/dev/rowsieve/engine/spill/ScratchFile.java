package dev.rowsieve.engine.spill;

import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.engine.disk.Faults;
import dev.rowsieve.engine.refusal.StaleCheckpoint;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;

/// A file of a fit's own, which any thread reads and writes by position. Under a mapping, a full
/// disk would not be a clean error.
///
/// @param place for messages: the file, or its folder if it has no name
public record ScratchFile(FileChannel channel, Path place) implements AutoCloseable {

  /// Fills `target`, whose position is 0.
  public void read(long position, ByteBuffer target) {
    try {
      while (target.hasRemaining()) {
        if (channel.read(target, position + target.position()) < 0) {
          throw damaged("it ends early");
        }
      }
    } catch (ClosedChannelException e) {
      throw closed(e);
    } catch (IOException e) {
      throw new RowsieveException(
          RowsieveException.Kind.RESOURCE,
          place + ": reading a spill file failed (" + e.getMessage() + "). Check the device.",
          e);
    }
  }

  /// Writes all of `bytes`, whose position is 0.
  public void write(long position, ByteBuffer bytes) {
    try {
      while (bytes.hasRemaining()) {
        channel.write(bytes, position + bytes.position());
      }
    } catch (IOException e) {
      throw cannotWrite(place, e);
    }
  }

  /// Gives back the space beyond `size`.
  void truncate(long size) {
    try {
      channel.truncate(size);
    } catch (IOException e) {
      throw cannotWrite(place, e);
    }
  }

  /// Returns when what was written would survive a power cut.
  void sync() {
    try {
      channel.force(false);
    } catch (IOException e) {
      throw cannotWrite(place, e);
    }
  }

  RowsieveException damaged(String finding) {
    return new RowsieveException(
        RowsieveException.Kind.INPUT,
        place.toString(),
        "the spill file is damaged: " + finding + ". Check the device, and start afresh.",
        new StaleCheckpoint());
  }

  public static RowsieveException cannotWrite(Path place, IOException cause) {
    if (cause instanceof ClosedChannelException) {
      return closed(cause);
    }
    return new RowsieveException(
        RowsieveException.Kind.RESOURCE,
        place
            + ": cannot write temporary files ("
            + Faults.reason(cause)
            + "). Check free space and permissions, or choose another folder.",
        cause);
  }

  /// An interrupt of any one thread closes the channel for all.
  private static RowsieveException closed(IOException cause) {
    return new RowsieveException(
        RowsieveException.Kind.CANCELLED, "a thread was interrupted, or the fit is closed.", cause);
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
