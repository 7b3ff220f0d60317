package dev.rowsieve.formats.parquet.footer;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rowsieve.formats.parquet.encoding.ByteCursor;
import dev.rowsieve.formats.parquet.encoding.MalformedParquet;
import java.util.List;

/// Thrift's compact protocol, in which the footer and the page headers are written. A struct is
/// read as `for (int id = in.field(0); id != 0; id = in.field(id))`, with one read or [#skip] for
/// each field.
public final class ThriftReader {
  private static final int TRUE = 1;
  private static final int FALSE = 2;
  private static final int BYTE = 3;
  private static final int I16 = 4;
  private static final int I32 = 5;
  private static final int I64 = 6;
  private static final int DOUBLE = 7;
  private static final int BINARY = 8;
  private static final int LIST = 9;
  private static final int SET = 10;
  private static final int MAP = 11;
  private static final int STRUCT = 12;
  private static final int UUID_BYTES = 13;
  private static final int LONG_LIST = 15;
  private static final int DEEPEST = 32;

  private final ByteCursor in;

  /// Of the field whose value comes next.
  private int type;

  public ThriftReader(ByteCursor in) {
    this.in = in;
  }

  /// The number of the next field, or 0 at the end of the struct.
  ///
  /// @param previous the number of the struct's last field; 0 at its start
  public int field(int previous) {
    int header = in.readByte();
    if (header == 0) {
      return 0;
    }
    type = header & 0xf;
    int id = header >>> 4 == 0 ? (short) in.readZigzag() : previous + (header >>> 4);
    expect(id != 0);
    return id;
  }

  /// As `field(0)`, for a struct that is the value of a field.
  public int firstField() {
    expect(type == STRUCT);
    return field(0);
  }

  public boolean bool() {
    expect(type == TRUE || type == FALSE);
    return type == TRUE;
  }

  public int int32() {
    long value = int64();
    expect(value == (int) value);
    return (int) value;
  }

  long int64() {
    expect(type >= BYTE && type <= I64);
    return type == BYTE ? (byte) in.readByte() : in.readZigzag();
  }

  /// An int32 that cannot be negative.
  public int count() {
    int value = int32();
    expect(value >= 0);
    return value;
  }

  /// An enum whose constants are in the order of their numbers.
  <E> E oneOf(List<E> constants) {
    int number = count();
    expect(number < constants.size());
    return constants.get(number);
  }

  String string() {
    expect(type == BINARY);
    byte[] bytes = new byte[in.length(in.readVarint())];
    in.read(bytes, 0, bytes.length);
    return new String(bytes, UTF_8);
  }

  /// Starts on a list of structs, and returns their number.
  int structs() {
    expect(type == LIST);
    int header = in.readByte();
    int size = size(header);
    expect(size == 0 || (header & 0xf) == STRUCT);
    return size;
  }

  /// Reads a list of enums, and returns a bit for each number. The highest stands for all beyond.
  long enumBits() {
    expect(type == LIST);
    int header = in.readByte();
    type = header & 0xf;
    long bits = 0;
    for (int left = size(header); left > 0; left--) {
      bits |= 1L << Math.min(count(), Long.SIZE - 1);
    }
    return bits;
  }

  private int size(int header) {
    return header >>> 4 == LONG_LIST ? in.length(in.readVarint()) : header >>> 4;
  }

  /// Passes the value of a field.
  public void skip() {
    skip(type, 0);
  }

  /// Passes an item of a list of structs.
  void skipStruct() {
    skip(STRUCT, 0);
  }

  private void skip(int skipped, int depth) {
    expect(depth < DEEPEST);
    switch (skipped) {
      case TRUE, FALSE -> {}
      case BYTE -> in.skip(1);
      case I16, I32, I64 -> in.readVarint();
      case DOUBLE -> in.skip(Double.BYTES);
      case UUID_BYTES -> in.skip(2 * Long.BYTES);
      case BINARY -> in.skip(in.length(in.readVarint()));
      case LIST, SET -> {
        int header = in.readByte();
        for (int left = size(header); left > 0; left--) {
          skipItem(header & 0xf, depth);
        }
      }
      case MAP -> {
        int size = in.length(in.readVarint());
        for (int types = size == 0 ? 0 : in.readByte(); size > 0; size--) {
          skipItem(types >>> 4, depth);
          skipItem(types & 0xf, depth);
        }
      }
      case STRUCT -> {
        for (int id = field(0); id != 0; id = field(id)) {
          skip(type, depth + 1);
        }
      }
      default -> expect(false);
    }
  }

  /// Outside a struct, a boolean takes a byte.
  private void skipItem(int skipped, int depth) {
    skip(skipped == TRUE || skipped == FALSE ? BYTE : skipped, depth + 1);
  }

  private static void expect(boolean holds) {
    MalformedParquet.require(holds, "its metadata is garbled");
  }
}
