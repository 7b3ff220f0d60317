package dev.rowsieve.formats.store.read;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/// Elements in a byte array, a fixed number of bytes apart along each axis.
@SuppressWarnings("ArrayRecordComponent")
record StridedBytes(byte[] bytes, int offset, int[] strides) {
  private static final VarHandle INT =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.nativeOrder());
  private static final VarHandle LONG =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.nativeOrder());

  /// The strides of elements that lie side by side in C order.
  static int[] dense(int[] shape, int elementBytes) {
    int[] strides = new int[shape.length];
    strides[shape.length - 1] = elementBytes;
    for (int axis = shape.length - 1; axis > 0; axis--) {
      strides[axis - 1] = strides[axis] * shape[axis];
    }
    return strides;
  }

  /// Copies a box of `extent` elements, in runs that are as long as both sides allow.
  void copyTo(StridedBytes target, int[] extent, int elementBytes) {
    int run = elementBytes;
    int last = extent.length - 1;
    while (last >= 0
        && (extent[last] == 1 || (strides[last] == run && target.strides[last] == run))) {
      run *= extent[last--];
    }
    if (last < 0) {
      System.arraycopy(bytes, offset, target.bytes, target.offset, run);
      return;
    }
    int[] index = new int[last];
    int from = offset;
    int to = target.offset;
    for (int axis = 0; axis >= 0; ) {
      copyLine(from, strides[last], target.bytes, to, target.strides[last], extent[last], run);
      for (axis = last - 1; axis >= 0 && index[axis] == extent[axis] - 1; axis--) {
        from -= index[axis] * strides[axis];
        to -= index[axis] * target.strides[axis];
        index[axis] = 0;
      }
      if (axis >= 0) {
        index[axis]++;
        from += strides[axis];
        to += target.strides[axis];
      }
    }
  }

  private void copyLine(int from, int step, byte[] out, int to, int outStep, int count, int run) {
    switch (run) {
      case Integer.BYTES -> {
        for (int i = 0; i < count; i++) {
          INT.set(out, to + i * outStep, (int) INT.get(bytes, from + i * step));
        }
      }
      case Long.BYTES -> {
        for (int i = 0; i < count; i++) {
          LONG.set(out, to + i * outStep, (long) LONG.get(bytes, from + i * step));
        }
      }
      default -> {
        for (int i = 0; i < count; i++) {
          System.arraycopy(bytes, from + i * step, out, to + i * outStep, run);
        }
      }
    }
  }
}
