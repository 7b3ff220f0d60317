package dev.rowsieve.formats.arrow.copy;

import java.util.ArrayList;
import java.util.List;

/// What the metadata of a record batch says. Its buffers follow each other, and each is padded.
///
/// @param dataBuffers how many each view field has
public record BatchShape(
    long rowCount, List<Node> nodes, List<BufferSize> buffers, List<Long> dataBuffers) {
  /// The size of one field in a batch.
  public record Node(long length, long nullCount) {}

  /// The lengths of a buffer, which differ if it is compressed.
  public record BufferSize(long plain, long stored) {}

  /// A shape whose lists are yet to be filled.
  public BatchShape(long rowCount) {
    this(rowCount, new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
  }

  /// Adds a buffer that is stored as it is.
  public void addBuffer(long length) {
    buffers.add(new BufferSize(length, length));
  }

  public long bodyLength() {
    long length = 0;
    for (BufferSize buffer : buffers) {
      length += buffer.stored + BodyWriter.padding(buffer.stored);
    }
    return length;
  }
}
