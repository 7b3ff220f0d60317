package dev.rowsieve.formats.table;

import dev.rowsieve.engine.Precision;
import dev.rowsieve.formats.matrix.RowFeed;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// Puts the values of Arrow's fixed-shape tensors into their logical order, in which dimension `i`
/// is the stored dimension `permutation[i]`.
public final class TensorOrder {
  /// Of each logical dimension: its size, and the step between its values as they are stored.
  private final int[] sizes;

  private final int[] strides;
  private final int size;

  private TensorOrder(int[] shape, int[] permutation, int size) {
    int[] stored = new int[shape.length];
    for (int axis = shape.length - 1, step = 1; axis >= 0; step *= shape[axis--]) {
      stored[axis] = step;
    }
    sizes = Arrays.stream(permutation).map(axis -> shape[axis]).toArray();
    strides = Arrays.stream(permutation).map(axis -> stored[axis]).toArray();
    this.size = size;
  }

  /// Reads the metadata of tensors of `size` values. Returns null if they are stored in order.
  ///
  /// @throws IllegalArgumentException if the permutation does not suit the shape and the size
  public static @Nullable TensorOrder of(@Nullable String metadata, int size) {
    Map<?, ?> note = WriterNotes.parse(metadata);
    // Arrow's Rust library spells the key in the plural.
    int[] permutation =
        integers(
            WriterNotes.list(
                note, note.containsKey("permutation") ? "permutation" : "permutations"));
    int[] identity = IntStream.range(0, permutation.length).toArray();
    if (Arrays.equals(permutation, identity)) {
      return null;
    }
    int[] shape = integers(WriterNotes.list(note, "shape"));
    if (shape.length != permutation.length
        || !Arrays.equals(Arrays.stream(permutation).sorted().toArray(), identity)
        || Arrays.stream(shape).anyMatch(length -> length < 1)
        || Arrays.stream(shape).asDoubleStream().reduce(1, (a, b) -> a * b) != size) {
      throw new IllegalArgumentException("a tensor whose permutation does not suit its shape");
    }
    return new TensorOrder(shape, permutation, size);
  }

  private static int[] integers(List<?> items) {
    return items.stream().mapToInt(item -> item instanceof Integer number ? number : -1).toArray();
  }

  /// The rows of `stored`, which it takes over, in the logical order.
  public RowFeed restoring(RowFeed stored, Precision precision) {
    return new RowFeed() {
      @Override
      public int columnCount() {
        return stored.columnCount();
      }

      @Override
      public int read(int maxRows, MemorySegment target) {
        int count = stored.read(maxRows, target);
        restore(
            target.asSlice(0, (long) count * columnCount() * precision.bytes()), precision.bytes());
        return count;
      }

      @Override
      public void close() {
        stored.close();
      }
    };
  }

  /// Reorders all of `tensors` in place. A value has 4 or 8 bytes, and keeps its bits.
  public void restore(MemorySegment tensors, int valueBytes) {
    long bytes = (long) size * valueBytes;
    MemorySegment stored = MemorySegment.ofArray(new int[(int) (bytes / Integer.BYTES)]);
    int[] index = new int[sizes.length];
    for (long start = 0; start + bytes <= tensors.byteSize(); start += bytes) {
      MemorySegment tensor = tensors.asSlice(start, bytes);
      stored.copyFrom(tensor);
      for (int to = 0, from = 0; to < size; to++) {
        if (valueBytes == Long.BYTES) {
          ValueLayout.OfLong word = ValueLayout.JAVA_LONG_UNALIGNED;
          tensor.setAtIndex(word, to, stored.getAtIndex(word, from));
        } else {
          ValueLayout.OfInt word = ValueLayout.JAVA_INT_UNALIGNED;
          tensor.setAtIndex(word, to, stored.getAtIndex(word, from));
        }
        for (int axis = sizes.length - 1; axis >= 0; axis--) {
          from += strides[axis];
          if (++index[axis] < sizes[axis]) {
            break;
          }
          from -= strides[axis] * sizes[axis];
          index[axis] = 0;
        }
      }
    }
  }
}
