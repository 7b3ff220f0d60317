package dev.rowsieve.formats.hdf5;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/// A version 1 B-tree of chunks. Each key is that of the first chunk below the child after it.
///
/// ```text
/// node   TREE  1  level  count:2  left  right   key  child  key  child ... key
/// key    size:4  skipped filters:4  the first element's index along each axis:8 ...  0:8
/// ```
record OldTreeIndex(IndexBlocks blocks, long root, ChunkSpace space) implements ChunkIndex {
  private static final String SIGNATURE = "TREE\1";

  @Override
  public @Nullable Entry find(long[] place) {
    Hdf5File file = blocks.file;
    int headerBytes = 8 + 2 * file.getSizeOfOffsets();
    int keyBytes = Long.BYTES * (place.length + 2);
    int step = keyBytes + file.getSizeOfOffsets();
    long address = root;
    for (int above = Integer.MAX_VALUE; ; ) {
      ByteBuffer header = blocks.structure(address, headerBytes, SIGNATURE);
      int level = header.get() & 0xff;
      int count = header.getChar();
      if (level >= above) {
        throw file.damaged("a chunk index is circular");
      }
      ByteBuffer node = blocks.structure(address, headerBytes + (long) count * step, SIGNATURE);
      int low = 0;
      for (int high = count; low < high; ) {
        int middle = (low + high) >>> 1;
        if (compare(node, headerBytes + middle * step, place) <= 0) {
          low = middle + 1;
        } else {
          high = middle;
        }
      }
      int key = headerBytes + (low - 1) * step;
      if (low == 0 || (level == 0 && compare(node, key, place) != 0)) {
        return null;
      }
      address = file.address(node.position(key + keyBytes));
      if (level == 0) {
        return new Entry(address, Integer.toUnsignedLong(node.getInt(key)), node.getInt(key + 4));
      }
      above = level;
    }
  }

  /// These trees have no checksums, so a key that is no chunk's is the one sign of damage.
  private int compare(ByteBuffer node, int key, long[] place) {
    int order = 0;
    for (int axis = 0; axis < place.length; axis++) {
      long first = node.getLong(key + Long.BYTES * (axis + 1));
      int size = space.layout().shape()[axis];
      if (first < 0 || first % size != 0) {
        throw blocks.file.damaged("a chunk lies off its grid");
      }
      order = order == 0 ? Long.compare(first / size, place[axis]) : order;
    }
    return order;
  }
}
