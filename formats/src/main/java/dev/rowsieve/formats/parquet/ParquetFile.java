package dev.rowsieve.formats.parquet;

import dev.hardwood.HardwoodContext;
import dev.hardwood.reader.ParquetFileReader;
import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.engine.disk.Faults;
import dev.rowsieve.formats.codec.Zstd;
import dev.rowsieve.formats.io.ByteAccess;
import dev.rowsieve.formats.io.ByteStream;
import dev.rowsieve.formats.io.InputFile;
import dev.rowsieve.formats.io.RangeStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Locale;
import java.util.Properties;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/// An open Parquet file, read through Hardwood.
final class ParquetFile implements AutoCloseable {
  private static final String FETCH_BYTES = Integer.toString(4 << 20);

  static {
    // By default Hardwood fetches 128 MiB of a column at once. Only these properties change that.
    Properties properties = System.getProperties();
    properties.putIfAbsent("hardwood.internal.sequentialChunkSize", FETCH_BYTES);
    properties.putIfAbsent("hardwood.internal.maxCoalescedBytes", FETCH_BYTES);
    properties.putIfAbsent("hardwood.internal.maxOutstanding", "4");
    HardwoodLog.silence();
  }

  final ParquetFileReader reader;
  private final ByteAccess access;

  /// Work on a file that may fail in any way, if the file is damaged.
  @FunctionalInterface
  interface Work<T extends @Nullable Object> {
    T run() throws IOException;
  }

  ParquetFile(InputFile file, HardwoodContext context) throws IOException {
    access = file.newSharedAccess();
    try {
      reader = ParquetFileReader.open(new Ranges(file, access, new AtomicLong()), context);
    } catch (IOException | RuntimeException e) {
      access.close();
      throw e;
    }
  }

  /// Copies, because a native codec that met a truncated mapping would kill the JVM.
  private record Ranges(InputFile file, ByteAccess access, AtomicLong emptyReads)
      implements dev.hardwood.InputFile {
    private static final long MOST_EMPTY_READS = 1 << 16;

    @Override
    public void open() {}

    @Override
    public ByteBuffer readRange(long offset, int length) throws IOException {
      if (offset < 0 || length < 0 || length > file.size() - offset) {
        throw new EOFException("a part of it lies beyond its end");
      }
      // When a page claims to run past its column, Hardwood asks for no bytes, without end.
      if (length == 0 && emptyReads.incrementAndGet() > MOST_EMPTY_READS) {
        throw new EOFException("a page runs past the end of its column");
      }
      byte[] bytes = new byte[length];
      try (ByteStream in = new ByteStream(file, new RangeStream(access, offset, length))) {
        in.fill(bytes, 0, length);
      }
      return ByteBuffer.wrap(bytes);
    }

    @Override
    public long length() {
      return file.size();
    }

    @Override
    public String name() {
      return file.name();
    }

    @Override
    public void close() {}
  }

  static void requireRows(boolean asPromised) throws IOException {
    if (!asPromised) {
      throw new IOException("a column does not have the rows that the footer promises");
    }
  }

  /// Runs `work`, and puts whatever Hardwood throws into the user's terms.
  static <T extends @Nullable Object> T guarded(InputFile file, Work<T> work) {
    try {
      return work.run();
    } catch (IOException
        | RuntimeException
        | LinkageError
        | StackOverflowError
        | OutOfMemoryError e) {
      throw explained(file, e);
    }
  }

  private static RowsieveException explained(InputFile file, Throwable thrown) {
    Throwable root = thrown;
    for (Throwable cause = thrown; cause != null; cause = cause.getCause()) {
      if (cause instanceof RowsieveException known) {
        return known;
      }
      root = cause;
    }
    String reason =
        Faults.reason(root)
            .replace(file.name(), "")
            .replace("[] ", "")
            .lines()
            .findFirst()
            .orElse("");
    if (reason.toLowerCase(Locale.ROOT).matches(".*(brotli|lzo).*")) {
      return file.refusal(
          "Brotli and LZO pages cannot be read. Write the file with snappy or zstd.");
    }
    if (root instanceof LinkageError) {
      return Zstd.unloadable("this Parquet file's codec", thrown);
    }
    RowsieveException refusal =
        file.refusal(
            root instanceof OutOfMemoryError
                ? "a part of the Parquet file claims more memory than there is. If it is not damaged, write it with smaller pages."
                : "the Parquet file is damaged, truncated or encrypted ("
                    + reason
                    + "). Copy or write it again.");
    refusal.addSuppressed(thrown);
    return refusal;
  }

  @Override
  public void close() throws IOException {
    try (access) {
      reader.close();
    }
  }
}
