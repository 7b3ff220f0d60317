package dev.rowsieve.formats.store.layout;

import dev.rowsieve.engine.Precision;
import dev.rowsieve.formats.bytes.NamedSource;
import dev.rowsieve.formats.matrix.Batch;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.matrix.ValueReader;
import dev.rowsieve.formats.store.Attributes;
import dev.rowsieve.formats.store.StoreArray;
import dev.rowsieve.formats.store.StoreNode;
import dev.rowsieve.formats.table.Quoted;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/// What an array's stored numbers stand for, by the attribute conventions of NetCDF.
///
/// A number is missing if it is the `_FillValue` or a `missing_value`, or lies outside
/// `valid_range`, `valid_min` or `valid_max`. Any other is multiplied by `scale_factor`, and gains
/// `add_offset`. Before all that, `_Unsigned` makes integers unsigned.
final class Packing {
  private final NumberType stored;
  private final NumberType type;

  /// What a negative integer gains.
  private final double wrap;

  private final double[] codes;
  private final double least;
  private final double greatest;
  private final double scale;
  private final double offset;
  private final boolean isScaled;

  private Packing(Attributes attributes, NumberType stored, boolean isNetCdf) {
    this.stored = stored;
    boolean wraps = stored.kind() == 'i' && "true".equalsIgnoreCase(attributes.text("_Unsigned"));
    wrap = wraps ? Math.scalb(1.0, Byte.SIZE * stored.bytes()) : 0;
    List<Number> missing = new ArrayList<>(attributes.numbers("_FillValue"));
    if (missing.isEmpty() && isNetCdf) {
      missing.addAll(defaultFill(stored));
    }
    missing.addAll(attributes.numbers("missing_value"));
    codes = missing.stream().mapToDouble(this::asStored).toArray();
    List<Number> range = attributes.numbers("valid_range");
    boolean hasRange = range.size() == 2;
    least = bound(hasRange ? range : attributes.numbers("valid_min"), Double.NEGATIVE_INFINITY);
    greatest =
        bound(
            hasRange ? range.reversed() : attributes.numbers("valid_max"),
            Double.POSITIVE_INFINITY);
    List<Number> scales = attributes.numbers("scale_factor");
    List<Number> offsets = attributes.numbers("add_offset");
    scale = scales.isEmpty() ? 1 : scales.getFirst().doubleValue();
    offset = offsets.isEmpty() ? 0 : offsets.getFirst().doubleValue();
    isScaled = scale != 1 || offset != 0;
    boolean isSingle =
        stored.precision() == Precision.FLOAT32
            && Stream.concat(scales.stream(), offsets.stream()).allMatch(Float.class::isInstance);
    if (isScaled) {
      type = isSingle ? NumberType.FLOAT32 : NumberType.FLOAT64;
    } else {
      type = wraps ? NumberType.of(stored.precision()) : stored;
    }
  }

  static Packing of(NamedSource source, StoreNode root, StoreArray array, NumberType stored) {
    Attributes attributes = array.attributes();
    for (String name : List.of("scale_factor", "add_offset")) {
      if (attributes.has(name) && attributes.numbers(name).size() != 1) {
        throw source.refusal(
            "the "
                + name
                + " of "
                + Quoted.whole(array.path())
                + " is not one number. Correct or remove the attribute.");
      }
    }
    boolean isNetCdf =
        root.attributes().has("_NCProperties") || attributes.has("_Netcdf4Coordinates");
    return new Packing(attributes, stored, isNetCdf);
  }

  /// What NetCDF leaves in values that were never written. Bytes have none that counts.
  private static List<Number> defaultFill(NumberType type) {
    return switch (type) {
      case FLOAT32, FLOAT64 -> List.of(0x1.ep122);
      case INT16 -> List.of(-32767);
      case UINT16 -> List.of(65535);
      case INT32 -> List.of(-2147483647);
      case UINT32 -> List.of(4294967295L);
      case INT64 -> List.of(-9223372036854775806L);
      case UINT64 -> List.of(-2L);
      default -> List.of();
    };
  }

  private double asStored(Number number) {
    if (stored == NumberType.UINT64 && number instanceof Long bits) {
      return NumberType.unsigned(bits);
    }
    return stored == NumberType.FLOAT32 ? number.floatValue() : unwrapped(number.doubleValue());
  }

  private double unwrapped(double number) {
    return number < 0 ? number + wrap : number;
  }

  /// Many files give a packed variable's range in its unpacked units, as floats. That is passed
  /// over.
  private double bound(List<Number> given, double otherwise) {
    if (given.isEmpty()) {
      return otherwise;
    }
    Number first = given.getFirst();
    boolean isFloat = first instanceof Float || first instanceof Double;
    return isFloat && stored.kind() != 'f' ? otherwise : asStored(first);
  }

  /// The type of the values that the stored ones stand for.
  NumberType type() {
    return type;
  }

  Batch apply(Batch rows) {
    boolean isBounded = Double.isFinite(least) || Double.isFinite(greatest);
    return isScaled || wrap != 0 || codes.length > 0 || isBounded ? new Unpacked(rows, this) : rows;
  }

  private void unpack(MemorySegment values, Precision precision, long count) {
    for (long i = 0; i < count; i++) {
      double value = unwrapped(precision.get(values, i));
      if (isMissing(value)) {
        precision.setMissing(values, i);
      } else if (isScaled && type == NumberType.FLOAT32) {
        precision.set(values, i, (float) value * (float) scale + (float) offset);
      } else if (isScaled || wrap != 0) {
        precision.set(values, i, value * scale + offset);
      }
    }
  }

  private boolean isMissing(double value) {
    for (double code : codes) {
      if (value == code || (Double.isNaN(value) && Double.isNaN(code))) {
        return true;
      }
    }
    return value < least || value > greatest;
  }

  private record Unpacked(Batch stored, Packing packing) implements Batch {
    @Override
    public long firstRow() {
      return stored.firstRow();
    }

    @Override
    public long rowCount() {
      return stored.rowCount();
    }

    @Override
    public void read(ValueReader reader, long row, int count, MemorySegment target) {
      stored.read(reader, row, count, target);
      // 64-bit integers are read as they are only to copy retained rows, which have no gap.
      if (!reader.delivered().exceedsFloats()) {
        packing.unpack(target, reader.precision(), (long) count * reader.columnCount());
      }
    }
  }
}
