package dev.rowsieve.formats.hdf5;

import dev.rowsieve.formats.store.ChunkLayout;
import java.util.List;

/// The chunks that a data set has, and may come to have.
///
/// @param limits the sizes up to which it may grow
@SuppressWarnings("ArrayRecordComponent")
record ChunkSpace(List<Long> shape, long[] limits, ChunkLayout layout) {
  static final long UNLIMITED = Long.MAX_VALUE;

  /// A chunk's number in an index that is an array: C order over all that there may be, with the
  /// axis that has no limit moved to the front.
  long number(long[] place) {
    long within = 0;
    long count = 1;
    long outer = 0;
    for (int axis = 0; axis < place.length; axis++) {
      if (limits[axis] == UNLIMITED) {
        outer = place[axis];
      } else {
        long size = Math.ceilDiv(limits[axis], layout.shape()[axis]);
        count = Math.multiplyExact(count, size);
        within = within * size + place[axis];
      }
    }
    return Math.addExact(Math.multiplyExact(outer, count), within);
  }

  /// Whether a chunk reaches beyond the data set.
  boolean isAtEdge(long[] place) {
    for (int axis = 0; axis < place.length; axis++) {
      if ((place[axis] + 1) * layout.shape()[axis] > shape.get(axis)) {
        return true;
      }
    }
    return false;
  }
}
