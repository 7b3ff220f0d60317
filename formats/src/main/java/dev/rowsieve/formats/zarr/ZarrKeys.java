package dev.rowsieve.formats.zarr;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// The files of a store, by their paths below its root. A prefix is empty or ends with a slash.
interface ZarrKeys extends AutoCloseable {
  /// One file, which any thread may read.
  interface Value {
    long size();

    /// False if a read must decompress all that precedes it.
    boolean isSeekable();

    /// Fills the start of `target`. It throws an `IOException` for damage, and a refusal for all
    /// else.
    void read(long position, byte[] target, int length) throws IOException;
  }

  @Nullable Value find(String key);

  /// The folders at a prefix that may be groups or arrays, sorted.
  List<String> folders(String prefix);

  /// Equal for two prefixes that lead to one folder.
  Object identity(String prefix);

  @Override
  default void close() {}
}
