package dev.rowsieve.formats.arrow.copy;

import com.google.flatbuffers.FlatBufferBuilder;
import dev.rowsieve.formats.bytes.NamedSource;
import dev.rowsieve.formats.table.Quoted;
import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.arrow.flatbuf.Date;
import org.apache.arrow.flatbuf.DateUnit;
import org.apache.arrow.flatbuf.Decimal;
import org.apache.arrow.flatbuf.DictionaryEncoding;
import org.apache.arrow.flatbuf.Duration;
import org.apache.arrow.flatbuf.Field;
import org.apache.arrow.flatbuf.FixedSizeBinary;
import org.apache.arrow.flatbuf.FixedSizeList;
import org.apache.arrow.flatbuf.FloatingPoint;
import org.apache.arrow.flatbuf.Int;
import org.apache.arrow.flatbuf.Interval;
import org.apache.arrow.flatbuf.KeyValue;
import org.apache.arrow.flatbuf.Map;
import org.apache.arrow.flatbuf.Schema;
import org.apache.arrow.flatbuf.Time;
import org.apache.arrow.flatbuf.Timestamp;
import org.apache.arrow.flatbuf.Type;
import org.apache.arrow.flatbuf.Union;
import org.apache.arrow.flatbuf.UnionMode;
import org.jspecify.annotations.Nullable;

/// Builds a schema again inside another flatbuffer, and refuses a field whose layout is unknown.
/// Names and metadata are copied as bytes, since they need not be text. An offset of 0 stands for
/// something that is absent.
public final class SchemaCopy {
  private static final int DEEPEST_NESTING = 128;
  private static final int MOST_FIELDS = 1 << 22;

  private final NamedSource source;
  private final FlatBufferBuilder builder;
  private int fieldCount;

  private SchemaCopy(NamedSource source, FlatBufferBuilder builder) {
    this.source = source;
    this.builder = builder;
  }

  /// Returns the offset of the new schema.
  public static int write(NamedSource source, Schema schema, FlatBufferBuilder builder) {
    int fields = new SchemaCopy(source, builder).fields(schema.fieldsLength(), schema::fields, 0);
    int metadata = metadata(builder, schema.customMetadataLength(), schema::customMetadata);
    long[] features =
        IntStream.range(0, schema.featuresLength()).mapToLong(schema::features).toArray();
    int vector = features.length == 0 ? 0 : Schema.createFeaturesVector(builder, features);
    return Schema.createSchema(builder, schema.endianness(), fields, metadata, vector);
  }

  /// Copies the keys and values of a schema, a field, a message or a footer.
  public static int metadata(FlatBufferBuilder builder, int count, IntFunction<KeyValue> pairs) {
    int[] offsets =
        IntStream.range(0, count)
            .mapToObj(pairs)
            .mapToInt(
                pair ->
                    KeyValue.createKeyValue(
                        builder,
                        text(builder, pair.keyAsByteBuffer()),
                        text(builder, pair.valueAsByteBuffer())))
            .toArray();
    return offsets.length == 0 ? 0 : builder.createVectorOfTables(offsets);
  }

  private static int text(FlatBufferBuilder builder, @Nullable ByteBuffer bytes) {
    return bytes == null ? 0 : builder.createString(bytes);
  }

  private int fields(int count, IntFunction<Field> fields, int depth) {
    return builder.createVectorOfTables(
        IntStream.range(0, count).map(i -> field(fields.apply(i), depth)).toArray());
  }

  private int field(Field field, int depth) {
    if (depth > DEEPEST_NESTING || ++fieldCount > MOST_FIELDS || !hasKnownLayout(field)) {
      throw source.refusal(
          "field "
              + Quoted.of(Objects.requireNonNullElse(field.name(), ""))
              + " has an Arrow type that cannot be copied. Write the file without it.");
    }
    DictionaryEncoding coding = field.dictionary();
    return Field.createField(
        builder,
        text(builder, field.nameAsByteBuffer()),
        field.nullable(),
        field.typeType(),
        type(field),
        coding == null
            ? 0
            : DictionaryEncoding.createDictionaryEncoding(
                builder,
                coding.id(),
                coding.indexType() == null ? 0 : integer(coding.indexType()),
                coding.isOrdered(),
                coding.dictionaryKind()),
        fields(field.childrenLength(), field::children, depth + 1),
        metadata(builder, field.customMetadataLength(), field::customMetadata));
  }

  private static boolean hasKnownLayout(Field field) {
    int children = field.childrenLength();
    if (field.dictionary() != null && valueBytes(field) <= 0) {
      return false;
    }
    return switch (field.typeType()) {
      case Type.Null, Type.Bool, Type.Binary, Type.Utf8 -> children == 0;
      case Type.LargeBinary, Type.LargeUtf8, Type.BinaryView, Type.Utf8View -> children == 0;
      case Type.List, Type.LargeList, Type.ListView, Type.LargeListView, Type.Map -> children == 1;
      case Type.FixedSizeList ->
          children == 1 && ((FixedSizeList) field.type(new FixedSizeList())).listSize() >= 0;
      case Type.Struct_ -> true;
      case Type.Union -> {
        Union type = (Union) field.type(new Union());
        yield (type.mode() == UnionMode.Sparse || type.mode() == UnionMode.Dense)
            && (type.typeIdsLength() == 0 || type.typeIdsLength() == children)
            && IntStream.range(0, children)
                    .map(child -> typeCode(type, child))
                    .filter(code -> code >= 0 && code <= Byte.MAX_VALUE)
                    .distinct()
                    .count()
                == children;
      }
      case Type.RunEndEncoded ->
          children == 2
              && field.children(0).typeType() == Type.Int
              && field.children(0).dictionary() == null;
      default -> children == 0 && plainBytes(field) >= 0;
    };
  }

  /// The number by which a union's entries name one of its children.
  static int typeCode(Union type, int child) {
    return type.typeIdsLength() == 0 ? child : type.typeIds(child);
  }

  /// The size of a value of fixed width, or of an index into a dictionary. It is -1 if unknown.
  static int valueBytes(Field field) {
    if (field.dictionary() == null) {
      return plainBytes(field);
    }
    Int index = field.dictionary().indexType();
    return index == null ? Integer.BYTES : bytes(index.bitWidth(), Long.SIZE);
  }

  private static int plainBytes(Field field) {
    return switch (field.typeType()) {
      case Type.Int -> bytes(((Int) field.type(new Int())).bitWidth(), Long.SIZE);
      // Half, single and double are numbered 0, 1 and 2, as are intervals of 4, 8 and 16 bytes.
      case Type.FloatingPoint ->
          doubled(Short.BYTES, ((FloatingPoint) field.type(new FloatingPoint())).precision());
      case Type.Interval -> doubled(Integer.BYTES, ((Interval) field.type(new Interval())).unit());
      case Type.Decimal -> bytes(((Decimal) field.type(new Decimal())).bitWidth(), 256);
      case Type.Time -> bytes(((Time) field.type(new Time())).bitWidth(), Long.SIZE);
      case Type.Date ->
          ((Date) field.type(new Date())).unit() == DateUnit.DAY ? Integer.BYTES : Long.BYTES;
      case Type.Timestamp, Type.Duration -> Long.BYTES;
      case Type.FixedSizeBinary ->
          ((FixedSizeBinary) field.type(new FixedSizeBinary())).byteWidth();
      default -> -1;
    };
  }

  private static int bytes(int bits, int most) {
    return bits >= Byte.SIZE && bits <= most && Integer.bitCount(bits) == 1 ? bits / Byte.SIZE : -1;
  }

  private static int doubled(int bytes, int times) {
    return times >= 0 && times <= 2 ? bytes << times : -1;
  }

  private int type(Field field) {
    return switch (field.typeType()) {
      case Type.Int -> integer((Int) field.type(new Int()));
      case Type.FloatingPoint ->
          FloatingPoint.createFloatingPoint(
              builder, ((FloatingPoint) field.type(new FloatingPoint())).precision());
      case Type.Decimal -> {
        Decimal type = (Decimal) field.type(new Decimal());
        yield Decimal.createDecimal(builder, type.precision(), type.scale(), type.bitWidth());
      }
      case Type.Date -> Date.createDate(builder, ((Date) field.type(new Date())).unit());
      case Type.Time -> {
        Time type = (Time) field.type(new Time());
        yield Time.createTime(builder, type.unit(), type.bitWidth());
      }
      case Type.Timestamp -> {
        Timestamp type = (Timestamp) field.type(new Timestamp());
        yield Timestamp.createTimestamp(
            builder, type.unit(), text(builder, type.timezoneAsByteBuffer()));
      }
      case Type.Interval ->
          Interval.createInterval(builder, ((Interval) field.type(new Interval())).unit());
      case Type.Duration ->
          Duration.createDuration(builder, ((Duration) field.type(new Duration())).unit());
      case Type.FixedSizeBinary ->
          FixedSizeBinary.createFixedSizeBinary(builder, plainBytes(field));
      case Type.FixedSizeList ->
          FixedSizeList.createFixedSizeList(
              builder, ((FixedSizeList) field.type(new FixedSizeList())).listSize());
      case Type.Map -> Map.createMap(builder, ((Map) field.type(new Map())).keysSorted());
      case Type.Union -> {
        Union type = (Union) field.type(new Union());
        int[] codes =
            IntStream.range(0, field.childrenLength()).map(i -> typeCode(type, i)).toArray();
        yield Union.createUnion(builder, type.mode(), Union.createTypeIdsVector(builder, codes));
      }
      default -> {
        builder.startTable(0);
        yield builder.endTable();
      }
    };
  }

  private int integer(Int type) {
    return Int.createInt(builder, type.bitWidth(), type.isSigned());
  }
}
