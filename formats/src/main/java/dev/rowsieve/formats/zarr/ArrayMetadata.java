package dev.rowsieve.formats.zarr;

import dev.rowsieve.formats.codec.ChunkCodec;
import dev.rowsieve.formats.store.ElementType;
import java.nio.ByteOrder;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/// What the two versions of Zarr say of an array, in the same terms.
sealed interface ArrayMetadata permits ArrayMetadata2, ArrayMetadata3 {
  /// How chunks are named, ordered and encoded.
  ///
  /// @param shape of what is decoded at once, which in a shard is an inner chunk
  /// @param order the axes of a chunk, from the one that varies slowest
  /// @param codecs in the order in which they were applied
  @SuppressWarnings("ArrayRecordComponent")
  record Storage(
      List<Long> shape,
      int[] order,
      List<ChunkCodec> codecs,
      KeyEncoding keys,
      @Nullable Sharding sharding) {}

  /// Names a chunk by its place.
  ///
  /// @param start precedes the first number
  record KeyEncoding(String start, String separator) {
    String key(long[] place) {
      StringJoiner key = new StringJoiner(separator, start, "");
      for (long index : place) {
        key.add(Long.toString(index));
      }
      return key.toString();
    }
  }

  /// Several chunks in one file, with an index of each one's position and size, as uint64 in C
  /// order.
  ///
  /// @param counts the chunks of a shard along each axis
  /// @param checksums how many of CRC-32C follow the index
  @SuppressWarnings("ArrayRecordComponent")
  record Sharding(
      int[] counts, int chunkCount, boolean indexIsFirst, ByteOrder order, int checksums) {}

  Metadata json();

  /// Of any array, however it is stored.
  ElementType type();

  /// Refuses what cannot be read.
  Storage storage();
}
