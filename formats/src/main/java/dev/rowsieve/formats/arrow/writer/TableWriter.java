package dev.rowsieve.formats.arrow.writer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.rowsieve.formats.arrow.copy.BatchShape;
import dev.rowsieve.formats.output.OutputFile;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// Writes an Arrow IPC file of any columns, from batches that are in memory.
public final class TableWriter {
  /// One column of one batch.
  ///
  /// @param buffers its validity, and then its values, or their offsets and bytes
  public record ColumnBuffers(long nullCount, List<byte[]> buffers) {
    /// Numbers with no nulls, or the lists that they make.
    public static ColumnBuffers of(MemorySegment values) {
      return new ColumnBuffers(0, List.of(new byte[0], values.toArray(ValueLayout.JAVA_BYTE)));
    }

    /// Builds a column of text, or of int64 if `asIntegers`.
    public static ColumnBuffers of(List<@Nullable String> texts, boolean asIntegers) {
      BitSet valid = new BitSet();
      ByteBuffer fixed =
          ByteBuffer.allocate(
                  asIntegers ? Long.BYTES * texts.size() : Integer.BYTES * (texts.size() + 1))
              .order(ByteOrder.nativeOrder());
      ByteArrayOutputStream data = new ByteArrayOutputStream();
      for (int row = 0; row < texts.size(); row++) {
        String text = texts.get(row);
        valid.set(row, text != null);
        if (asIntegers) {
          fixed.putLong(text == null ? 0 : Long.parseLong(text));
        } else {
          data.writeBytes(text == null ? new byte[0] : text.getBytes(UTF_8));
          fixed.putInt((row + 1) * Integer.BYTES, data.size());
        }
      }
      byte[] validity = Arrays.copyOf(valid.toByteArray(), Math.ceilDiv(texts.size(), Byte.SIZE));
      return new ColumnBuffers(
          (long) texts.size() - valid.cardinality(),
          asIntegers
              ? List.of(validity, fixed.array())
              : List.of(validity, fixed.array(), data.toByteArray()));
    }
  }

  private final OutputFile file;
  private final OutputMetadata metadata;
  private @Nullable BatchWriter writer;

  public TableWriter(OutputFile file, List<OutputColumn> columns) {
    this.file = file;
    metadata = new OutputMetadata(columns);
  }

  /// The IPC message that describes these columns.
  public static byte[] schemaMessage(List<OutputColumn> columns) {
    return new OutputMetadata(columns).schemaMessage();
  }

  /// Appends a batch, with buffers for each column. Only a file's sole batch may have no rows.
  public void append(int rowCount, List<ColumnBuffers> columns) throws IOException {
    BatchShape shape = new BatchShape(rowCount);
    for (int i = 0; i < columns.size(); i++) {
      OutputMetadata.addNodes(shape, metadata.columns().get(i), columns.get(i).nullCount);
      columns.get(i).buffers.forEach(buffer -> shape.addBuffer(buffer.length));
    }
    writer = writer == null ? new BatchWriter(file, metadata, shape) : writer;
    for (ColumnBuffers column : columns) {
      for (byte[] buffer : column.buffers) {
        writer.write(MemorySegment.ofArray(buffer));
        writer.endBuffer();
      }
    }
    writer.endBatch(shape);
  }

  /// Call after at least one batch.
  public void finish() throws IOException {
    requireNonNull(writer).finish();
  }
}
