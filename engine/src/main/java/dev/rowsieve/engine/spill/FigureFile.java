package dev.rowsieve.engine.spill;

import dev.rowsieve.engine.RowsieveException;
import java.io.EOFException;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;

/// Figures in a private temporary file: one float64 a row, in native byte order, with no header. On
/// POSIX systems the file has no name from the start, so not even a kill leaves it behind.
///
/// It is read and written by position. Under a mapping, a full disk would not be a clean error.
final class FigureFile implements FigureStore {
  private final FileChannel channel;
  private final long rowCount;
  private final Path directory;

  private FigureFile(FileChannel channel, long rowCount, Path directory) {
    this.channel = channel;
    this.rowCount = rowCount;
    this.directory = directory;
  }

  static FigureFile create(long rowCount, Path directory) {
    Path file =
        directory.resolve(
            ".rowsieve-" + Long.toHexString(ThreadLocalRandom.current().nextLong()) + ".tmp");
    FileAttribute<?>[] ownerOnly =
        directory.getFileSystem().supportedFileAttributeViews().contains("posix")
            ? new FileAttribute<?>[] {
              PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------"))
            }
            : new FileAttribute<?>[0];
    Set<StandardOpenOption> options =
        Set.of(
            StandardOpenOption.CREATE_NEW,
            StandardOpenOption.READ,
            StandardOpenOption.WRITE,
            StandardOpenOption.DELETE_ON_CLOSE);
    try {
      return new FigureFile(FileChannel.open(file, options, ownerOnly), rowCount, directory);
    } catch (IOException e) {
      throw failure(directory, rowCount, "no file can be created there", e);
    }
  }

  @Override
  public long rowCount() {
    return rowCount;
  }

  @Override
  public Reader newReader(Arena arena, int maxRows) {
    MemorySegment memory = arena.allocate(ValueLayout.JAVA_DOUBLE, maxRows);
    ByteBuffer buffer = memory.asByteBuffer();
    double[] values = new double[maxRows];
    return (firstRow, count) -> {
      buffer.clear().limit(count * Double.BYTES);
      while (buffer.hasRemaining()) {
        if (channel.read(buffer, firstRow * Double.BYTES + buffer.position()) < 0) {
          throw new EOFException("the per-row figures in " + directory + " end early");
        }
      }
      MemorySegment.copy(memory, ValueLayout.JAVA_DOUBLE, 0, values, 0, count);
      return values;
    };
  }

  @Override
  public Writer newWriter(Arena arena, int maxRows) {
    MemorySegment memory = arena.allocate(ValueLayout.JAVA_DOUBLE, maxRows);
    ByteBuffer buffer = memory.asByteBuffer();
    return (firstRow, values, count) -> {
      MemorySegment.copy(values, 0, memory, ValueLayout.JAVA_DOUBLE, 0, count);
      buffer.clear().limit(count * Double.BYTES);
      try {
        while (buffer.hasRemaining()) {
          channel.write(buffer, firstRow * Double.BYTES + buffer.position());
        }
      } catch (IOException e) {
        throw failure(directory, rowCount, String.valueOf(e.getMessage()), e);
      }
    };
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }

  private static RowsieveException failure(
      Path directory, long rowCount, String cause, IOException e) {
    return new RowsieveException(
        RowsieveException.Kind.RESOURCE,
        "cannot keep per-row figures in "
            + directory
            + " ("
            + cause
            + "). They take up to "
            + Math.ceilDiv(2 * Double.BYTES * rowCount, 1 << 20)
            + " MiB; free that much, or choose another spill folder.",
        e);
  }
}
