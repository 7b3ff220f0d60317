package dev.rowsieve.formats.hdf5;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/// A version 2 B-tree of chunks, for several axes with no limit. Each block ends with a checksum.
///
/// ```text
/// header    BTHD  version  type  node size:4  record size:2  depth:2  2 bytes  root  its count:2  total
/// node      BTIN or BTLF  version  type  records  [pointers]
/// record    an entry, and the chunk's place along each axis:8
/// pointer   address  the child's count  [the count of all below it]
/// ```
///
/// A count is as wide as its largest value needs.
final class TreeIndex implements ChunkIndex {
  private static final int PREFIX_BYTES = 6;
  private static final int DEEPEST = 32;

  private final IndexBlocks blocks;
  private final ChunkSpace space;
  private final int recordBytes;
  private final long root;
  private final int rootCount;
  private final int countBytes;

  /// For a node at each height above the leaves.
  private final int[] pointerBytes;

  TreeIndex(IndexBlocks blocks, long address, ChunkSpace space) {
    this.blocks = blocks;
    this.space = space;
    Hdf5File file = blocks.file;
    ByteBuffer header =
        file.checked(address, 18L + file.getSizeOfOffsets() + file.getSizeOfLengths(), "BTHD");
    int room = header.position(PREFIX_BYTES).getInt() - PREFIX_BYTES - Integer.BYTES;
    recordBytes = header.getChar();
    int depth = header.getChar();
    root = file.address(header.position(16));
    rootCount = header.getChar();
    if (depth > DEEPEST) {
      throw file.damaged("a chunk index is " + depth + " deep");
    }
    long below = room / recordBytes;
    countBytes = bytesFor(below);
    pointerBytes = new int[depth + 1];
    for (int height = 1; height <= depth; height++) {
      int pointer = file.getSizeOfOffsets() + countBytes + (height > 1 ? bytesFor(below) : 0);
      long most = ((long) room - pointer) / (recordBytes + pointer);
      below = (most + 1) * below + most;
      pointerBytes[height] = pointer;
    }
  }

  private static int bytesFor(long largest) {
    return Math.ceilDiv(Long.SIZE - Long.numberOfLeadingZeros(largest), Byte.SIZE);
  }

  @Override
  public @Nullable Entry find(long[] place) {
    int entryBytes = recordBytes - Long.BYTES * place.length;
    long address = root;
    int count = rootCount;
    for (int height = pointerBytes.length - 1; height >= 0 && count > 0; height--) {
      int pointers = PREFIX_BYTES + Math.multiplyExact(count, recordBytes);
      long length = pointers + (count + 1L) * pointerBytes[height];
      ByteBuffer node = blocks.checked(address, length, height == 0 ? "BTLF" : "BTIN");
      int low = 0;
      for (int high = count; low < high; ) {
        int middle = (low + high) >>> 1;
        int start = PREFIX_BYTES + middle * recordBytes;
        int order = compare(node.position(start + entryBytes), place);
        if (order == 0) {
          return Entry.read(blocks.file, node.position(start), entryBytes, space.layout().bytes());
        } else if (order < 0) {
          low = middle + 1;
        } else {
          high = middle;
        }
      }
      if (height > 0) {
        address = blocks.file.address(node.position(pointers + low * pointerBytes[height]));
        count = Math.toIntExact(Hdf5File.unsigned(node, countBytes));
      }
    }
    return null;
  }

  private static int compare(ByteBuffer stored, long[] place) {
    int order = 0;
    for (int axis = 0; axis < place.length && order == 0; axis++) {
      order = Long.compare(stored.getLong(), place[axis]);
    }
    return order;
  }
}
