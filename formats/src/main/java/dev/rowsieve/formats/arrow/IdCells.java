package dev.rowsieve.formats.arrow;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.rowsieve.formats.bytes.ByteAccess;
import dev.rowsieve.formats.bytes.CachedAccess;
import dev.rowsieve.formats.matrix.Decimal;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.matrix.ValueRun;
import dev.rowsieve.formats.table.IdText;
import dev.rowsieve.formats.table.TableColumn;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.function.LongConsumer;
import java.util.function.LongFunction;
import java.util.function.LongUnaryOperator;
import java.util.stream.IntStream;
import org.apache.arrow.flatbuf.DateUnit;
import org.apache.arrow.flatbuf.Field;
import org.apache.arrow.flatbuf.FixedSizeBinary;
import org.apache.arrow.flatbuf.Int;
import org.apache.arrow.flatbuf.Timestamp;
import org.apache.arrow.flatbuf.Type;
import org.jspecify.annotations.Nullable;

/// The cells of one column of one batch, as text.
final class IdCells {
  private static final int LONGEST_CELL = 16 << 20;
  private static final int VIEW_BYTES = 16;
  private static final int LONGEST_INLINE = 12;
  private static final long MILLIS_PER_DAY = 86_400_000;

  private final BatchMessage batch;
  private final Field field;
  private final ArrowColumn.Slot slot;
  private final int buffer;

  /// The bitmaps of the column and of the structs that hold it, as far as they have nulls.
  private final List<Long> validities;

  private final LongFunction<@Nullable String> cells;
  private final ByteAccess access;
  private LongConsumer lengthCheck = _ -> {};

  /// Unpacks all the buffers that it needs. `dictionary` is null unless the cells are its indices,
  /// and is first used by [#get].
  IdCells(BatchMessage batch, ArrowColumn column, Dictionaries.@Nullable Values dictionary) {
    this.batch = batch;
    field = column.stored();
    slot = column.start();
    buffer = batch.firstBuffer(slot);
    validities = new ArrayList<>(batch.structValidities(column));
    long own = batch.validity(slot.node(), buffer, batch.rowCount());
    if (own != ValueRun.NO_NULLS) {
      validities.add(own);
    }
    cells = dictionary == null ? plain() : coded(dictionary);
    access = new CachedAccess(batch.body().access(), batch.body().end());
  }

  /// `check` is told the length of each text before it is fetched, and may refuse it.
  IdCells checking(LongConsumer check) {
    lengthCheck = check;
    return this;
  }

  /// What kind of id the field can be. For a dictionary, its values decide.
  static TableColumn.AsId kindOf(Field field) {
    NumberType number = FieldTypes.numberType(field);
    if (number != null) {
      return TableColumn.number("", "", number).asId();
    }
    return switch (field.typeType()) {
      case Type.Utf8,
          Type.LargeUtf8,
          Type.Utf8View,
          Type.Binary,
          Type.LargeBinary,
          Type.BinaryView,
          Type.FixedSizeBinary,
          Type.Bool,
          Type.Date,
          Type.Timestamp ->
          TableColumn.AsId.TEXT;
      default -> TableColumn.AsId.NOTHING;
    };
  }

  static boolean isText(Field field) {
    return List.of(Type.Utf8, Type.LargeUtf8, Type.Utf8View).contains(field.typeType());
  }

  @Nullable String get(long row) {
    for (long validity : validities) {
      if (!bit(validity, row)) {
        return null;
      }
    }
    return cells.apply(row);
  }

  private boolean bit(long bitmap, long row) {
    return (access.bytes(bitmap + row / Byte.SIZE, 1)[0] >> (int) (row % Byte.SIZE) & 1) != 0;
  }

  private LongFunction<@Nullable String> coded(Dictionaries.Values dictionary) {
    Int declared = field.dictionary().indexType();
    NumberType type =
        declared == null ? NumberType.INT32 : requireNonNull(FieldTypes.integerType(declared));
    LongUnaryOperator indices = integers(type);
    return row -> {
      long index = indices.applyAsLong(row);
      batch.require(
          index >= 0 && index < dictionary.size(), "an index lies outside its dictionary");
      return dictionary.get(index);
    };
  }

  private LongFunction<@Nullable String> plain() {
    return switch (field.typeType()) {
      case Type.Utf8, Type.Binary -> texts(varying(Integer.BYTES));
      case Type.LargeUtf8, Type.LargeBinary -> texts(varying(Long.BYTES));
      case Type.Utf8View, Type.BinaryView -> texts(viewed());
      case Type.FixedSizeBinary ->
          texts(fixed(((FixedSizeBinary) field.type(new FixedSizeBinary())).byteWidth()));
      case Type.Bool -> {
        long bits = batch.position(buffer + 1, Math.ceilDiv(batch.rowCount(), Byte.SIZE), 1);
        yield row -> Boolean.toString(bit(bits, row));
      }
      case Type.Date -> {
        boolean inDays =
            ((org.apache.arrow.flatbuf.Date) field.type(new org.apache.arrow.flatbuf.Date())).unit()
                == DateUnit.DAY;
        LongUnaryOperator ticks = integers(inDays ? NumberType.INT32 : NumberType.INT64);
        yield row ->
            IdText.date(Math.floorDiv(ticks.applyAsLong(row), inDays ? 1 : MILLIS_PER_DAY));
      }
      case Type.Timestamp -> {
        Timestamp type = (Timestamp) field.type(new Timestamp());
        // Seconds to nanoseconds are numbered 0 to 3.
        long perSecond = (long) Math.pow(1000, Objects.checkIndex(type.unit(), 4));
        boolean isUtc = type.timezone() != null && !type.timezone().isEmpty();
        LongUnaryOperator ticks = integers(NumberType.INT64);
        yield row -> IdText.timestamp(ticks.applyAsLong(row), perSecond, isUtc);
      }
      default -> numbers(requireNonNull(FieldTypes.numberType(field)), FieldTypes.decimal(field));
    };
  }

  private LongFunction<@Nullable String> numbers(NumberType type, @Nullable Decimal decimal) {
    if (decimal != null) {
      LongFunction<byte[]> stored = fixed(decimal.bytes());
      return row -> decimal.exact(stored.apply(row), 0, batch.order()).toPlainString();
    }
    LongUnaryOperator bits = integers(type);
    return row -> {
      long value = bits.applyAsLong(row);
      return switch (type) {
        case FLOAT16 -> Float.toString(Float.float16ToFloat((short) value));
        case FLOAT32 -> Float.toString(Float.intBitsToFloat((int) value));
        case FLOAT64 -> Double.toString(Double.longBitsToDouble(value));
        case UINT64 -> Long.toUnsignedString(value);
        default -> Long.toString(value);
      };
    };
  }

  private LongFunction<@Nullable String> texts(LongFunction<byte[]> stored) {
    boolean isText = isText(field);
    return row ->
        isText ? new String(stored.apply(row), UTF_8) : HexFormat.of().formatHex(stored.apply(row));
  }

  private LongUnaryOperator integers(NumberType type) {
    long position = batch.position(buffer + 1, batch.rowCount(), type.bytes());
    long mask = type.kind() == 'u' ? -1L >>> (Long.SIZE - Byte.SIZE * type.bytes()) : -1L;
    return row -> integer(position + row * type.bytes(), type.bytes()) & mask;
  }

  private long integer(long position, int size) {
    ByteBuffer stored = ByteBuffer.wrap(access.bytes(position, size)).order(batch.order());
    return switch (size) {
      case Byte.BYTES -> stored.get();
      case Short.BYTES -> stored.getShort();
      case Integer.BYTES -> stored.getInt();
      default -> stored.getLong();
    };
  }

  private LongFunction<byte[]> fixed(int size) {
    batch.require(size > 0 && size <= LONGEST_CELL, "an id is empty or over 16 MiB");
    long position = batch.position(buffer + 1, batch.rowCount(), size);
    return row -> access.bytes(position + row * size, size);
  }

  private LongFunction<byte[]> varying(int size) {
    long offsets = batch.position(buffer + 1, batch.rowCount() + 1, size);
    BatchBody.BufferRange data = batch.span(buffer + 2);
    return row -> {
      long start = integer(offsets + row * size, size);
      return slice(data, start, integer(offsets + (row + 1) * size, size) - start);
    };
  }

  /// A view is its length, and then the bytes themselves, or their first four, a buffer's number
  /// and an offset.
  private LongFunction<byte[]> viewed() {
    long views = batch.position(buffer + 1, batch.rowCount(), VIEW_BYTES);
    List<BatchBody.BufferRange> data =
        IntStream.range(0, batch.dataBuffers(slot))
            .mapToObj(i -> batch.span(buffer + 2 + i))
            .toList();
    return row -> {
      long view = views + row * VIEW_BYTES;
      long length = integer(view, Integer.BYTES);
      if (length <= LONGEST_INLINE) {
        return slice(new BatchBody.BufferRange(view + Integer.BYTES, LONGEST_INLINE), 0, length);
      }
      long number = integer(view + 2 * Integer.BYTES, Integer.BYTES);
      batch.require(number >= 0 && number < data.size(), "a view names a buffer that is not there");
      return slice(
          data.get((int) number), integer(view + 3 * Integer.BYTES, Integer.BYTES), length);
    };
  }

  private byte[] slice(BatchBody.BufferRange data, long start, long length) {
    batch.require(
        IpcFraming.fits(start, length, data.length()) && length <= LONGEST_CELL,
        "an id lies outside its buffer, or is over 16 MiB");
    lengthCheck.accept(length);
    return length == 0 ? new byte[0] : access.bytes(data.position() + start, (int) length);
  }
}
