package dev.rowsieve.formats.parquet;

import static java.util.Objects.requireNonNull;

import dev.rowsieve.engine.Precision;
import dev.rowsieve.formats.matrix.Decimal;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.parquet.encoding.ValueDecoder;
import dev.rowsieve.formats.parquet.footer.Leaf;
import dev.rowsieve.formats.parquet.footer.LogicalType;
import dev.rowsieve.formats.parquet.footer.PhysicalType;
import dev.rowsieve.formats.parquet.page.ColumnReader;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/// Reads the values of a [Leaf] of numbers, in one precision.
final class LeafNumbers {
  private final Leaf leaf;
  private final NumberType type;
  private final Precision precision;
  private final boolean isCopy;
  private final @Nullable Decimal decimal;

  LeafNumbers(Leaf leaf, Precision precision) {
    this.leaf = leaf;
    this.precision = precision;
    type = requireNonNull(LeafTypes.numberType(leaf));
    decimal =
        leaf.logical().kind() == LogicalType.Kind.DECIMAL
            ? new Decimal(leaf.width(), leaf.logical().scale())
            : null;
    isCopy =
        decimal == null
            && type == NumberType.of(precision)
            && ByteOrder.nativeOrder().equals(ByteOrder.LITTLE_ENDIAN);
  }

  /// Takes `count` values of the column's page to `target`, from its value number `first` on.
  void read(ColumnReader column, int count, MemorySegment target, long first) {
    for (int done = 0, found; done < count; done += found) {
      ValueDecoder values = column.values();
      found = values.next(count - done);
      long at = first + done;
      if (isCopy) {
        int size = values.length();
        MemorySegment.copy(
            values.bytes(),
            values.offset(),
            target,
            ValueLayout.JAVA_BYTE,
            at * size,
            found * size);
      } else {
        for (int i = 0; i < found; i++) {
          precision.set(target, at + i, value(values, i));
        }
      }
    }
  }

  void setMissing(MemorySegment target, long first, long count) {
    for (long i = first; i < first + count; i++) {
      precision.setMissing(target, i);
    }
  }

  private double value(ValueDecoder values, int index) {
    return switch (leaf.physical()) {
      case FLOAT -> Float.intBitsToFloat(values.intAt(index));
      case DOUBLE -> Double.longBitsToDouble(values.longAt(index));
      case INT32, INT64 -> {
        long stored = integer(leaf, values, index);
        yield decimal != null
            ? decimal.nearest(stored)
            : type == NumberType.UINT64 ? NumberType.unsigned(stored) : (double) stored;
      }
      default -> {
        int at = values.offset() + index * values.length();
        if (decimal == null) {
          yield float16(values.bytes(), at);
        }
        Decimal sized =
            decimal.bytes() == values.length()
                ? decimal
                : new Decimal(values.length(), decimal.scale());
        yield sized.nearest(values.bytes(), at, ByteOrder.BIG_ENDIAN);
      }
    };
  }

  static float float16(byte[] bytes, int at) {
    return Float.float16ToFloat((short) ((bytes[at] & 0xff) | bytes[at + 1] << Byte.SIZE));
  }

  /// A uint64 comes back with its bits as they are.
  static long integer(Leaf leaf, ValueDecoder values, int index) {
    if (leaf.physical() == PhysicalType.INT64) {
      return values.longAt(index);
    }
    return isUnsigned(leaf) ? Integer.toUnsignedLong(values.intAt(index)) : values.intAt(index);
  }

  static boolean isUnsigned(Leaf leaf) {
    return leaf.logical().kind() == LogicalType.Kind.INT && !leaf.logical().isSigned();
  }
}
