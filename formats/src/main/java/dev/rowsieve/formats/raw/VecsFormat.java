package dev.rowsieve.formats.raw;

import dev.rowsieve.engine.refusal.OptionNames;
import dev.rowsieve.formats.bytes.ByteSource;
import dev.rowsieve.formats.copy.RowCopy;
import dev.rowsieve.formats.format.FileName;
import dev.rowsieve.formats.format.InputFormat;
import dev.rowsieve.formats.format.InputHead;
import dev.rowsieve.formats.format.InputOptions;
import dev.rowsieve.formats.matrix.Batch;
import dev.rowsieve.formats.matrix.Description;
import dev.rowsieve.formats.matrix.FlatArray;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.matrix.StoredMatrix;
import dev.rowsieve.formats.matrix.ValueReader;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// Opens the .fvecs, .ivecs and .bvecs files of nearest-neighbour benchmarks. Each row is its
/// length as int32, and then its values as float32, int32 or uint8, all little-endian.
public final class VecsFormat extends InputFormat {
  private static final int LONGEST_ROW = 1 << 20;
  private static final int ROWS_CHECKED = 4;

  public VecsFormat() {
    super("vecs");
  }

  @Override
  public Evidence recognise(InputHead head) {
    return plausibleIf(
        !head.isSaidToBeRaw() && head.text() == null && typeOf(head.source()) != null);
  }

  /// The type of the values if the first rows are laid out that way, or else null. Only the
  /// extension tells int32 from float32.
  private static @Nullable NumberType typeOf(ByteSource source) {
    String extension = FileName.uncompressed(source).extension();
    int length = rowLength(source);
    if (length == 0) {
      return null;
    }
    NumberType wide = extension.equals("ivecs") ? NumberType.INT32 : NumberType.FLOAT32;
    if (extension.endsWith("vecs")) {
      return extension.equals("bvecs") ? NumberType.UINT8 : wide;
    }
    ByteBuffer head =
        ByteBuffer.wrap(source.head(ROWS_CHECKED * Integer.BYTES * (1 + length)))
            .order(ByteOrder.LITTLE_ENDIAN);
    // Rows of bytes go first: four of them can pass for one of floats, but not the other way round.
    for (NumberType type : List.of(NumberType.UINT8, wide)) {
      int rowBytes = Integer.BYTES + length * type.bytes();
      boolean repeats = head.limit() >= 2 * rowBytes;
      for (int at = 0; at + Integer.BYTES <= head.limit(); at += rowBytes) {
        repeats &= head.getInt(at) == length;
      }
      if (repeats) {
        return type;
      }
    }
    return null;
  }

  private static int rowLength(ByteSource source) {
    byte[] head = source.head(Integer.BYTES);
    int length =
        head.length < Integer.BYTES
            ? 0
            : ByteBuffer.wrap(head).order(ByteOrder.LITTLE_ENDIAN).getInt();
    return length < 0 || length > LONGEST_ROW ? 0 : length;
  }

  @Override
  public StoredMatrix open(ByteSource source, InputOptions options) {
    return array(source).in(source);
  }

  @Override
  public RowCopy copy(ByteSource source, InputOptions options) {
    return new RecordCopy(source, array(source));
  }

  private static FlatArray array(ByteSource source) {

    NumberType type = typeOf(source);
    if (type == null) {
      throw source.refusal(
          OptionNames.spell(
              "the rows do not start with their length, as in .fvecs. Leave out `inputFormat`."));
    }
    String format =
        type == NumberType.UINT8 ? "bvecs" : type == NumberType.INT32 ? "ivecs" : "fvecs";
    Description matrix = new Description(format, Description.UNKNOWN, rowLength(source), type);
    return new FlatArray(
        matrix,
        0,
        Integer.BYTES + matrix.rowBytes(),
        false,
        (position, firstRow, rowCount) -> new VecsBatch(source, firstRow, rowCount, position, type),
        "Copy the file again.");
  }

  private record VecsBatch(
      ByteSource source, long firstRow, long rowCount, long position, NumberType type)
      implements Batch {
    @Override
    public void read(ValueReader reader, long row, int count, MemorySegment target) {
      int width = reader.columnCount();
      int rowBytes = Integer.BYTES + width * type.bytes();
      byte[] bytes =
          reader.access().bytes(position + row * rowBytes, Math.multiplyExact(count, rowBytes));
      ByteBuffer stored = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
      for (int i = 0; i < count; i++) {
        int length = stored.getInt(i * rowBytes);
        if (length != width) {
          throw source.refusal(
              "row "
                  + (firstRow + row + i)
                  + " claims "
                  + length
                  + " values, but the first has "
                  + width
                  + ". Copy the file again.");
        }
        System.arraycopy(
            bytes,
            i * rowBytes + Integer.BYTES,
            bytes,
            i * (rowBytes - Integer.BYTES),
            rowBytes - Integer.BYTES);
      }
      reader.convert(bytes, type, ByteOrder.LITTLE_ENDIAN, target);
    }
  }
}
