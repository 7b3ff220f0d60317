package dev.rowsieve.formats.parquet;

import dev.rowsieve.formats.matrix.Decimal;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.parquet.footer.Leaf;
import dev.rowsieve.formats.parquet.footer.LogicalType;
import dev.rowsieve.formats.parquet.footer.PhysicalType;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/// What the values of a [Leaf] are to the rest of the program.
final class LeafTypes {
  private LeafTypes() {}

  /// Null unless they are numbers.
  static @Nullable NumberType numberType(Leaf leaf) {
    LogicalType logical = leaf.logical();
    boolean isInteger =
        leaf.physical() == PhysicalType.INT32 || leaf.physical() == PhysicalType.INT64;
    return switch (logical.kind()) {
      case INT ->
          isInteger && (logical.bits() == Long.SIZE) == (leaf.width() == Long.BYTES)
              ? NumberType.find(logical.isSigned() ? 'i' : 'u', logical.bits() / Byte.SIZE)
              : null;
      case DECIMAL ->
          (isInteger || isBytes(leaf)) && Math.abs((long) logical.scale()) <= Decimal.LARGEST_SCALE
              ? NumberType.FLOAT64
              : null;
      case FLOAT16 -> leaf.width() == Short.BYTES ? NumberType.FLOAT16 : null;
      case NONE ->
          switch (leaf.physical()) {
            case INT32 -> NumberType.INT32;
            case INT64 -> NumberType.INT64;
            case FLOAT -> NumberType.FLOAT32;
            case DOUBLE -> NumberType.FLOAT64;
            default -> null;
          };
      default -> null;
    };
  }

  static boolean isBytes(Leaf leaf) {
    return leaf.physical() == PhysicalType.BYTE_ARRAY
        || leaf.physical() == PhysicalType.FIXED_LEN_BYTE_ARRAY;
  }

  /// For people, such as `float32`, `decimal` or `string`.
  static String name(Leaf leaf) {
    NumberType type = numberType(leaf);
    LogicalType.Kind kind = leaf.logical().kind();
    if (type != null && kind != LogicalType.Kind.DECIMAL) {
      return type.label();
    }
    return (kind == LogicalType.Kind.NONE ? leaf.physical().name() : kind.name())
        .toLowerCase(Locale.ROOT);
  }
}
