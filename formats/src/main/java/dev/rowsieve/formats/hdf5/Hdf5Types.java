package dev.rowsieve.formats.hdf5;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.store.ElementType;
import io.jhdf.exceptions.HdfException;
import io.jhdf.object.datatype.ArrayDataType;
import io.jhdf.object.datatype.CompoundDataType;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.datatype.EnumDataType;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import io.jhdf.object.datatype.StringData;
import io.jhdf.object.datatype.VariableLength;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// HDF5's data types as a store's.
final class Hdf5Types {
  private static final int LARGEST_ELEMENT = 16 << 20;

  /// Later versions add references and complex numbers, and encode the other types alike.
  private static final int LAST_KNOWN_VERSION = 3;

  /// By their bytes, their exponent's bits and their mantissa's bits.
  private static final Map<List<Integer>, NumberType> FLOATS =
      Map.of(
          List.of(2, 5, 10), NumberType.FLOAT16,
          List.of(2, 8, 7), NumberType.BFLOAT16,
          List.of(4, 8, 23), NumberType.FLOAT32,
          List.of(8, 11, 52), NumberType.FLOAT64);

  private Hdf5Types() {}

  /// From the body of a data type message.
  static ElementType read(ByteBuffer message) {
    ByteBuffer bytes = ByteBuffer.allocate(message.remaining()).order(ByteOrder.LITTLE_ENDIAN);
    bytes.put(message).flip();
    int version = Math.min(LAST_KNOWN_VERSION, (bytes.get(0) & 0xff) >>> 4);
    bytes.put(0, (byte) (version << 4 | (bytes.get(0) & 0xf)));
    try {
      return of(DataType.readDataType(bytes));
    } catch (HdfException e) {
      return new ElementType.Other("values of an unknown type", 1);
    }
  }

  static ElementType of(DataType type) {
    int size = type.getSize();
    if (size < 1 || size > LARGEST_ELEMENT) {
      return new ElementType.Other("elements of " + size + " bytes", 1);
    }
    return switch (type) {
      case FixedPoint integer -> {
        boolean isWhole =
            integer.getBitOffset() == 0 && integer.getBitPrecision() == size * Byte.SIZE;
        NumberType found = NumberType.find(integer.isSigned() ? 'i' : 'u', size);
        yield isWhole && found != null
            ? new ElementType.Numbers(found, integer.getByteOrder())
            : new ElementType.Other(integer.getBitPrecision() + "-bit integers", size);
      }
      case FloatingPoint real -> real(real);
      case EnumDataType choice ->
          size == 1 && choice.getEnumMapping().equals(Map.of(0, "FALSE", 1, "TRUE"))
              ? new ElementType.Numbers(NumberType.BOOL, ByteOrder.LITTLE_ENDIAN)
              : of(choice.getBaseType());
      case StringData _ -> new ElementType.FixedText(size, UTF_8);
      case VariableLength list ->
          list.isVariableLengthString()
              ? new ElementType.HeapText(size)
              : new ElementType.Other("lists of variable length", size);
      case CompoundDataType record ->
          new ElementType.Fields(
              size,
              record.getMembers().stream()
                  .map(
                      m -> field(m.getName(), m.getOffset(), m.getDataType(), m.getDimensionSize()))
                  .toList());
      case ArrayDataType _ -> new ElementType.Fields(size, List.of(field("", 0, type, null)));
      default -> new ElementType.Other("opaque values, references or bits", size);
    };
  }

  private static ElementType real(FloatingPoint real) {
    int exponent = real.getExponentSize();
    int mantissa = real.getMantissaSize();
    NumberType found = FLOATS.get(List.of(real.getSize(), exponent, mantissa));
    boolean isIeee =
        real.getMantissaLocation() == 0
            && real.getExponentLocation() == mantissa
            && real.getSignLocation() == mantissa + exponent
            && real.getExponentBias() == (1 << (exponent - 1)) - 1;
    return found != null && isIeee
        ? new ElementType.Numbers(found, real.getByteOrder())
        : new ElementType.Other("floats of " + real.getBitPrecision() + " bits", real.getSize());
  }

  /// @param sizes as the first version of records gives them
  private static ElementType.Field field(
      String name, int offset, DataType type, int @Nullable [] sizes) {
    if (type instanceof ArrayDataType array) {
      return field(name, offset, array.getBaseType(), array.getArrayTypeDimensions());
    }
    List<Long> shape =
        sizes == null ? List.of() : Arrays.stream(sizes).asLongStream().boxed().toList();
    return new ElementType.Field(name, offset, of(type), shape);
  }
}
