package dev.rowsieve.formats.parquet.write;

import dev.rowsieve.formats.parquet.encoding.ValueDecoder;
import dev.rowsieve.formats.parquet.footer.Leaf;
import dev.rowsieve.formats.parquet.footer.LogicalType.Kind;
import java.math.BigInteger;
import java.util.Arrays;
import org.apache.parquet.format.Statistics;
import org.jspecify.annotations.Nullable;

/// The least and the greatest of a column's values, in the order that the format gives its type.
abstract class ValueBounds {
  static ValueBounds of(Leaf leaf) {
    Kind kind = leaf.logical().kind();
    int width = leaf.width();
    return switch (kind) {
      case INTERVAL, VARIANT, GEOMETRY, GEOGRAPHY, LIST, MAP, NULL, UNKNOWN -> new Unordered();
      default ->
          switch (leaf.physical()) {
            case INT96 -> new Unordered();
            case FLOAT, DOUBLE -> new NumberBounds(width, true, true);
            case INT32, INT64 ->
                new NumberBounds(width, kind != Kind.INT || leaf.logical().isSigned(), false);
            case BOOLEAN, BYTE_ARRAY, FIXED_LEN_BYTE_ARRAY ->
                kind == Kind.FLOAT16 && width == Short.BYTES
                    ? new NumberBounds(width, true, true)
                    : new Bytes(width, kind == Kind.DECIMAL);
          };
    };
  }

  /// Takes values as PLAIN has them, except that a boolean has a byte. The array has slack.
  abstract void add(byte[] values, int from, int to);

  /// `other` is of the same leaf.
  abstract void merge(ValueBounds other);

  /// Sets what is known of the values.
  abstract void describe(Statistics statistics);

  static void setBounds(Statistics statistics, byte[] least, byte[] greatest) {
    statistics.setMin_value(least).setIs_min_value_exact(true);
    statistics.setMax_value(greatest).setIs_max_value_exact(true);
  }

  private static final class Unordered extends ValueBounds {
    @Override
    void add(byte[] values, int from, int to) {}

    @Override
    void merge(ValueBounds other) {}

    @Override
    void describe(Statistics statistics) {}
  }

  /// Strings of unsigned bytes, or big-endian signed integers.
  private static final class Bytes extends ValueBounds {
    /// Longer bounds are left out of the footer, as by pyarrow.
    private static final int LONGEST = 4096;

    private final int width;
    private final boolean isDecimal;
    private byte @Nullable [] least;
    private byte @Nullable [] greatest;

    Bytes(int width, boolean isDecimal) {
      this.width = width;
      this.isDecimal = isDecimal;
    }

    @Override
    void add(byte[] values, int from, int to) {
      for (int at = from, length = width; at < to; at += length) {
        if (width == ValueDecoder.VARIABLE) {
          length = (int) ByteSink.INT.get(values, at);
          at += Integer.BYTES;
        }
        // One byte too many marks a bound as too long, and still orders it among those that fit.
        include(values, at, at + (isDecimal ? length : Math.min(length, LONGEST + 1)));
      }
    }

    private void include(byte[] values, int from, int to) {
      if (least == null || compare(values, from, to, least) < 0) {
        least = Arrays.copyOfRange(values, from, to);
      }
      if (greatest == null || compare(values, from, to, greatest) > 0) {
        greatest = Arrays.copyOfRange(values, from, to);
      }
    }

    private int compare(byte[] values, int from, int to, byte[] bound) {
      if (isDecimal && (to - from != bound.length || from == to)) {
        return integer(values, from, to).compareTo(integer(bound, 0, bound.length));
      }
      return isDecimal && values[from] != bound[0]
          ? Byte.compare(values[from], bound[0])
          : Arrays.compareUnsigned(values, from, to, bound, 0, bound.length);
    }

    private static BigInteger integer(byte[] bytes, int from, int to) {
      return from == to ? BigInteger.ZERO : new BigInteger(bytes, from, to - from);
    }

    @Override
    void merge(ValueBounds other) {
      if (other instanceof Bytes part && part.least != null && part.greatest != null) {
        include(part.least, 0, part.least.length);
        include(part.greatest, 0, part.greatest.length);
      }
    }

    @Override
    void describe(Statistics statistics) {
      if (least != null && greatest != null && Math.max(least.length, greatest.length) <= LONGEST) {
        setBounds(statistics, least, greatest);
      }
    }
  }
}
