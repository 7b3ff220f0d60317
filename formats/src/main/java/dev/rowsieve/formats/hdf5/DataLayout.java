package dev.rowsieve.formats.hdf5;

import static dev.rowsieve.formats.hdf5.Hdf5File.unsigned;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/// Where a data set's values are: versions 1 to 5 of the data layout message. Version 5 differs
/// from 4 only in the width of the sizes in a chunk index, which each index tells itself.
sealed interface DataLayout {
  /// In the header itself.
  record Compact(ByteBuffer values) implements DataLayout {}

  /// Side by side in the file.
  ///
  /// @param size is not stored before version 3
  record Contiguous(long address, OptionalLong size) implements DataLayout {}

  /// In chunks of one `shape`.
  ///
  /// @param address of the index
  /// @param only the chunk of a [IndexKind#SINGLE], if it is filtered
  /// @param filtersEdges false if chunks that reach beyond the array are stored plain
  record Chunked(
      List<Long> shape,
      IndexKind index,
      long address,
      ChunkIndex.@Nullable Entry only,
      boolean filtersEdges)
      implements DataLayout {}

  record Virtual() implements DataLayout {}

  /// In the order of their numbers, each with the bytes of parameters that its own header repeats.
  enum IndexKind {
    OLD_TREE(0),
    SINGLE(0),
    IMPLICIT(0),
    FIXED_ARRAY(1),
    EXTENSIBLE_ARRAY(5),
    TREE(6);

    private final int parameterBytes;

    IndexKind(int parameterBytes) {
      this.parameterBytes = parameterBytes;
    }
  }

  static DataLayout read(Hdf5File file, ByteBuffer in) {
    int version = in.get();
    if (version == 1 || version == 2) {
      return readOld(file, in);
    }
    if (version < 1 || version > 5) {
      throw new IllegalArgumentException("layout version " + version);
    }
    return switch (in.get()) {
      case 0 -> compact(in, in.getChar());
      case 1 -> new Contiguous(file.address(in), OptionalLong.of(file.length(in)));
      case 2 -> {
        if (version > 3) {
          yield readIndexed(file, in);
        }
        int count = in.get();
        long address = file.address(in);
        yield new Chunked(shape(in, count, Integer.BYTES), IndexKind.OLD_TREE, address, null, true);
      }
      case 3 -> new Virtual();
      default -> throw new IllegalArgumentException("an unknown layout");
    };
  }

  private static DataLayout readOld(Hdf5File file, ByteBuffer in) {
    int count = in.get();
    int kind = in.get();
    in.position(8);
    long address = kind == 0 ? Hdf5File.UNDEFINED : file.address(in);
    List<Long> shape = shape(in, count, Integer.BYTES);
    return switch (kind) {
      case 0 -> compact(in, in.getInt());
      case 1 -> new Contiguous(address, OptionalLong.empty());
      case 2 -> new Chunked(shape, IndexKind.OLD_TREE, address, null, true);
      default -> throw new IllegalArgumentException("an unknown layout");
    };
  }

  private static Chunked readIndexed(Hdf5File file, ByteBuffer in) {
    int flags = in.get();
    int count = in.get();
    List<Long> shape = shape(in, count, in.get());
    IndexKind index = IndexKind.values()[in.get()];
    boolean isSized = index == IndexKind.SINGLE && (flags & 2) != 0;
    long size = isSized ? file.length(in) : 0;
    int mask = isSized ? in.getInt() : 0;
    long address = file.address(in.position(in.position() + index.parameterBytes));
    ChunkIndex.Entry only = isSized ? new ChunkIndex.Entry(address, size, mask) : null;
    return new Chunked(shape, index, address, only, (flags & 1) == 0);
  }

  private static Compact compact(ByteBuffer in, int size) {
    return new Compact(in.slice(in.position(), size));
  }

  /// The last of the `count` sizes is that of an element, and is dropped.
  private static List<Long> shape(ByteBuffer in, int count, int bytes) {
    List<Long> sizes = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      sizes.add(unsigned(in, bytes));
    }
    return List.copyOf(sizes.subList(0, Math.max(0, count - 1)));
  }
}
