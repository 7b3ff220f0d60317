package dev.rowsieve.formats.store;

import dev.rowsieve.formats.codec.ChunkBuffer;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/// The chunks of one array, open for one read. One thread finds them, and any may decode them.
public interface ChunkStore extends AutoCloseable {
  /// A chunk that was found.
  @FunctionalInterface
  interface StoredChunk {
    /// Makes its plain bytes the buffer's content. It fails as a `ChunkCodec` does.
    void decode(ChunkBuffer buffer) throws IOException;
  }

  /// Null for a chunk that was never written.
  ///
  /// @param place counts chunks along each axis
  @Nullable StoredChunk find(long[] place);

  /// The text of an [ElementType.HeapText] that lies at `offset` in a chunk.
  default String heapText(byte[] chunk, int offset) {
    throw new UnsupportedOperationException();
  }

  @Override
  default void close() {}
}
