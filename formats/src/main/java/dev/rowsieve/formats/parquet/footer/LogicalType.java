package dev.rowsieve.formats.parquet.footer;

import java.util.List;

/// What the stored values mean.
///
/// @param scale the decimal digits after the point: of a decimal, or of a time in seconds
/// @param precision the most digits of a decimal
/// @param bits of an integer
public record LogicalType(
    Kind kind, int scale, int precision, int bits, boolean isSigned, boolean isUtc) {
  public enum Kind {
    /// The physical type says all.
    NONE,
    STRING,
    MAP,
    LIST,
    ENUM,
    DECIMAL,
    DATE,
    TIME,
    TIMESTAMP,
    INTERVAL,
    INT,
    NULL,
    JSON,
    BSON,
    UUID,
    FLOAT16,
    VARIANT,
    GEOMETRY,
    GEOGRAPHY,
    /// From a later version of the format.
    UNKNOWN
  }

  static final LogicalType NONE = of(Kind.NONE);

  /// In the order of the format's numbers.
  private static final List<Kind> KINDS = List.of(Kind.values());

  private static LogicalType of(Kind kind) {
    return scaled(kind, 0);
  }

  private static LogicalType scaled(Kind kind, int scale) {
    return new LogicalType(kind, scale, 0, 0, false, true);
  }

  /// From the older annotation, ConvertedType, which is all that some writers give.
  static LogicalType converted(int number, int scale, int precision) {
    return switch (number) {
      case 0 -> of(Kind.STRING);
      case 1, 2 -> of(Kind.MAP);
      case 3 -> of(Kind.LIST);
      case 4 -> of(Kind.ENUM);
      case 5 -> new LogicalType(Kind.DECIMAL, scale, precision, 0, false, true);
      case 6 -> of(Kind.DATE);
      case 7, 8 -> scaled(Kind.TIME, number == 7 ? 3 : 6);
      case 9, 10 -> scaled(Kind.TIMESTAMP, number == 9 ? 3 : 6);
      case 11, 12, 13, 14, 15, 16, 17, 18 ->
          new LogicalType(Kind.INT, 0, 0, Byte.SIZE << ((number - 11) % 4), number >= 15, false);
      case 19 -> of(Kind.JSON);
      case 20 -> of(Kind.BSON);
      case 21 -> of(Kind.INTERVAL);
      default -> NONE;
    };
  }

  /// Reads the union LogicalType.
  static LogicalType read(ThriftReader in) {
    LogicalType type = NONE;
    for (int id = in.firstField(); id != 0; id = in.field(id)) {
      type = readMember(in, id > 0 && id < KINDS.size() ? KINDS.get(id) : Kind.UNKNOWN);
    }
    return type;
  }

  private static LogicalType readMember(ThriftReader in, Kind kind) {
    boolean isTime = kind == Kind.TIME || kind == Kind.TIMESTAMP;
    int scale = 0;
    int precision = 0;
    int bits = 0;
    boolean isSigned = false;
    boolean isUtc = false;
    for (int id = in.firstField(); id != 0; id = in.field(id)) {
      if (kind == Kind.DECIMAL && id == 1) {
        scale = in.int32();
      } else if (kind == Kind.DECIMAL && id == 2) {
        precision = in.int32();
      } else if (kind == Kind.INT && id == 1) {
        bits = in.int32();
      } else if (kind == Kind.INT && id == 2) {
        isSigned = in.bool();
      } else if (isTime && id == 1) {
        isUtc = in.bool();
      } else if (isTime && id == 2) {
        // Milliseconds, microseconds and nanoseconds are members 1 to 3.
        for (int unit = in.firstField(); unit != 0; unit = in.field(unit)) {
          scale = 3 * unit;
          in.skip();
        }
      } else {
        in.skip();
      }
    }
    return isTime && (scale < 3 || scale > 9)
        ? of(Kind.UNKNOWN)
        : new LogicalType(kind, scale, precision, bits, isSigned, isUtc);
  }
}
