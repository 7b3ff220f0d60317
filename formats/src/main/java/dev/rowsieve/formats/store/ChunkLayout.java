package dev.rowsieve.formats.store;

import dev.rowsieve.formats.bytes.NamedSource;
import dev.rowsieve.formats.table.Quoted;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/// Where the elements lie in a decoded chunk. Chunks at the array's edges have the full shape too.
///
/// @param strides the bytes from one element to the next along each axis
/// @param offset of the first element
/// @param storedAxes the leading axes, which the store knows. The others lie inside a record
@SuppressWarnings("ArrayRecordComponent")
public record ChunkLayout(int[] shape, int[] strides, int offset, int bytes, int storedAxes) {
  public static final int MOST_BYTES = 1 << 30;
  public static final int MOST_AXES = 32;

  /// In C order, where the last axis varies fastest.
  public static ChunkLayout of(NamedSource source, StoreArray array, List<Long> shape) {
    return of(source, array, shape, IntStream.range(0, shape.size()).toArray());
  }

  /// In any order of the axes.
  ///
  /// @param order the axes, from the one that varies slowest
  public static ChunkLayout of(
      NamedSource source, StoreArray array, List<Long> shape, int[] order) {
    if (shape.size() != array.shape().size()
        || shape.size() > MOST_AXES
        || shape.stream().anyMatch(size -> size < 1)) {
      throw source.refusal(
          "the chunks of "
              + Quoted.whole(array.path())
              + " do not suit its shape. The metadata is damaged: copy or save it again.");
    }
    double elements = shape.stream().mapToDouble(size -> size).reduce(1, (a, b) -> a * b);
    if (elements * Math.max(1, array.type().bytes()) > MOST_BYTES) {
      throw source.refusal(
          "a chunk of "
              + Quoted.whole(array.path())
              + " has the shape "
              + shape
              + ", which is over 1 GiB. Save it in smaller chunks.");
    }
    int[] sizes = shape.stream().mapToInt(Long::intValue).toArray();
    int[] strides = new int[sizes.length];
    int bytes = array.type().bytes();
    for (int i = order.length - 1; i >= 0; i--) {
      strides[order[i]] = bytes;
      bytes *= sizes[order[i]];
    }
    return new ChunkLayout(sizes, strides, 0, bytes, sizes.length);
  }

  /// The layout of one field of these elements.
  ChunkLayout of(ElementType.Field field) {
    int axes = shape.length + field.shape().size();
    int[] sizes = Arrays.copyOf(shape, axes);
    int[] steps = Arrays.copyOf(strides, axes);
    for (int axis = axes - 1, step = field.type().bytes(); axis >= shape.length; axis--) {
      sizes[axis] = field.shape().get(axis - shape.length).intValue();
      steps[axis] = step;
      step *= sizes[axis];
    }
    return new ChunkLayout(sizes, steps, offset + field.offset(), bytes, storedAxes);
  }

  /// The strides by which one stored element stands for a whole chunk of its like.
  public int[] fillStrides() {
    int[] steps = strides.clone();
    Arrays.fill(steps, 0, storedAxes, 0);
    return steps;
  }
}
