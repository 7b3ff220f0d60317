package dev.rowsieve.formats.hdf5;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.LinkedHashMap;

/// The blocks of a chunk index that were used last. Each is checked once, as it is read.
final class IndexBlocks {
  private static final int HELD_BYTES = 2 << 20;

  /// What holding a block takes besides its bytes.
  private static final int ENTRY_BYTES = 200;

  private record Place(long address, long length) {}

  final Hdf5File file;
  private final LinkedHashMap<Place, ByteBuffer> held = new LinkedHashMap<>();
  private long heldBytes;

  IndexBlocks(Hdf5File file) {
    this.file = file;
  }

  /// As [Hdf5File#checked].
  ByteBuffer checked(long address, long length, String signature) {
    return block(new Place(address, length), signature, true);
  }

  /// As [Hdf5File#structure].
  ByteBuffer structure(long address, long length, String signature) {
    return block(new Place(address, length), signature, false);
  }

  private ByteBuffer block(Place place, String signature, boolean hasChecksum) {
    ByteBuffer block = held.get(place);
    if (block == null) {
      block =
          hasChecksum
              ? file.checked(place.address, place.length, signature)
              : file.structure(place.address, place.length, signature);
      heldBytes += place.length + ENTRY_BYTES;
      while (heldBytes > HELD_BYTES && !held.isEmpty()) {
        heldBytes -= held.pollFirstEntry().getKey().length + ENTRY_BYTES;
      }
    }
    held.putLast(place, block);
    return block.duplicate().order(ByteOrder.LITTLE_ENDIAN);
  }

  /// Whether a bitmap that starts at `start` has a bit set, counting from the highest of each byte.
  static boolean isSet(ByteBuffer block, int start, long bit) {
    return (block.get(Math.toIntExact(start + bit / Byte.SIZE)) & (0x80 >>> bit % Byte.SIZE)) != 0;
  }
}
