package dev.rowsieve.formats.arrow.copy;

import dev.rowsieve.formats.bytes.ByteAccess;
import java.nio.ByteOrder;
import org.apache.arrow.flatbuf.RecordBatch;

/// The record batch that a [BatchFilter] reads. It has the nodes and buffers that its schema needs.
public interface StoredBatch {
  /// Where the plain bytes of a buffer lie.
  record PlainBuffer(ByteAccess access, long position, long length) {}

  RecordBatch metadata();

  ByteOrder order();

  /// Before version 5, a union has a validity bitmap.
  boolean unionsHaveValidity();

  /// Decompresses the buffer if need be. It is valid until [#release].
  PlainBuffer buffer(int index);

  /// Tells that no buffer that was given out is needed any longer.
  void release();

  /// Tells that this share of a buffer has been read. It throws if the run is cancelled.
  void reached(int buffer, double share);

  /// Refuses the file as damaged, unless the condition holds.
  void require(boolean holds, String otherwise);
}
