package dev.rowsieve.formats.hdf5;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/// Looks up one chunk at a time, in constant memory. jHDF's indexes are not used: they hold all
/// chunks at once, and misplace those of a data set that has holes or room to grow.
@FunctionalInterface
interface ChunkIndex {
  /// Where a chunk is stored.
  ///
  /// @param skipped has a bit for each filter that was not applied
  record Entry(long address, long size, int skipped) {
    /// Reads an address and, if the entry has more `bytes`, a size and the skipped filters.
    static @Nullable Entry read(Hdf5File file, ByteBuffer in, int bytes, int plainSize) {
      long address = file.address(in);
      int rest = bytes - file.getSizeOfOffsets();
      if (address == Hdf5File.UNDEFINED) {
        return null;
      }
      return rest == 0
          ? new Entry(address, plainSize, 0)
          : new Entry(address, Hdf5File.unsigned(in, rest - Integer.BYTES), in.getInt());
    }
  }

  /// Null for a chunk that was never written.
  @Nullable Entry find(long[] place);

  /// Call this and [#find] within [Hdf5File#parse].
  static ChunkIndex open(Hdf5File file, DataLayout.Chunked layout, ChunkSpace space) {
    long address = layout.address();
    int bytes = space.layout().bytes();
    if (address == Hdf5File.UNDEFINED) {
      return _ -> null;
    }
    IndexBlocks blocks = new IndexBlocks(file);
    return switch (layout.index()) {
      case OLD_TREE -> new OldTreeIndex(blocks, address, space);
      case SINGLE -> _ -> layout.only() == null ? new Entry(address, bytes, 0) : layout.only();
      case IMPLICIT -> place -> new Entry(address + space.number(place) * bytes, bytes, 0);
      case FIXED_ARRAY -> new FixedArrayIndex(blocks, address, space);
      case EXTENSIBLE_ARRAY -> new ExtensibleArrayIndex(blocks, address, space);
      case TREE -> new TreeIndex(blocks, address, space);
    };
  }
}
