package dev.rowsieve.formats.hdf5;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.jhdf.GlobalHeap;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.LinkedHashMap;

/// Fetches texts of variable length, each given by its length, its heap's address and its number.
final class HeapTexts {
  private static final int HELD_HEAPS = 8;

  private final Hdf5File file;
  private final LinkedHashMap<Long, GlobalHeap> heaps = new LinkedHashMap<>();

  HeapTexts(Hdf5File file) {
    this.file = file;
  }

  String read(byte[] stored, int offset) {
    return file.parse(
        () -> {
          ByteBuffer place = ByteBuffer.wrap(stored).order(ByteOrder.LITTLE_ENDIAN);
          int length = place.position(offset).getInt();
          long address = file.address(place);
          if (length == 0 || address == 0) {
            return "";
          }
          GlobalHeap heap = heaps.computeIfAbsent(address, _ -> new GlobalHeap(file, address));
          if (heaps.size() > HELD_HEAPS) {
            heaps.pollFirstEntry();
          }
          return UTF_8.decode(heap.getObjectData(place.getInt()).limit(length)).toString();
        });
  }
}
