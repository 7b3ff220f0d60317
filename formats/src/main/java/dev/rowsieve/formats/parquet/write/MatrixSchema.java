package dev.rowsieve.formats.parquet.write;

import static org.apache.parquet.format.FieldRepetitionType.OPTIONAL;
import static org.apache.parquet.format.FieldRepetitionType.REPEATED;

import dev.rowsieve.formats.arrow.writer.OutputColumn;
import dev.rowsieve.formats.arrow.writer.TableWriter;
import dev.rowsieve.formats.matrix.NumberType;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.Float16Type;
import org.apache.parquet.format.IntType;
import org.apache.parquet.format.KeyValue;
import org.apache.parquet.format.ListType;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.StringType;
import org.apache.parquet.format.Type;
import org.jspecify.annotations.Nullable;

/// The Parquet schema for a matrix and its ids. Every column and every element of a list may be
/// null.
final class MatrixSchema {
  private MatrixSchema() {}

  static FileSchema of(List<OutputColumn> columns) {
    List<SchemaElement> elements = new ArrayList<>();
    elements.add(new SchemaElement("schema").setNum_children(columns.size()));
    for (OutputColumn column : columns) {
      if (column.listSize() > 0) {
        elements.add(
            new SchemaElement(column.name())
                .setRepetition_type(OPTIONAL)
                .setNum_children(1)
                .setConverted_type(ConvertedType.LIST)
                .setLogicalType(LogicalType.LIST(new ListType())));
        elements.add(new SchemaElement("list").setRepetition_type(REPEATED).setNum_children(1));
      }
      elements.add(leaf(column.listSize() > 0 ? "element" : column.name(), column.type()));
    }
    if (columns.stream().allMatch(column -> column.listSize() == 0)) {
      return FileSchema.of(elements, List.of());
    }
    // Parquet has no lists of fixed size, so Arrow's readers look here for it.
    String arrow = Base64.getEncoder().encodeToString(TableWriter.schemaMessage(columns));
    return FileSchema.of(elements, List.of(new KeyValue("ARROW:schema").setValue(arrow)));
  }

  /// The bytes of a value in the file. Parquet has no integer of fewer than four.
  static int storedBytes(NumberType type) {
    return type.kind() == 'f' ? type.bytes() : Math.max(Integer.BYTES, type.bytes());
  }

  /// As in an Arrow file, bool is written as uint8, which is read as data again.
  private static SchemaElement leaf(String name, @Nullable NumberType type) {
    SchemaElement leaf = new SchemaElement(name).setRepetition_type(OPTIONAL);
    if (type == null) {
      return leaf.setType(Type.BYTE_ARRAY)
          .setConverted_type(ConvertedType.UTF8)
          .setLogicalType(LogicalType.STRING(new StringType()));
    }
    return switch (type) {
      case FLOAT16 ->
          leaf.setType(Type.FIXED_LEN_BYTE_ARRAY)
              .setType_length(type.bytes())
              .setLogicalType(LogicalType.FLOAT16(new Float16Type()));
      case FLOAT32 -> leaf.setType(Type.FLOAT);
      case FLOAT64 -> leaf.setType(Type.DOUBLE);
      case BFLOAT16 -> throw new IllegalArgumentException("Parquet has no bfloat16");
      default -> integer(leaf, type.bytes() * Byte.SIZE, type.kind() == 'i');
    };
  }

  private static SchemaElement integer(SchemaElement leaf, int bits, boolean isSigned) {
    String name = String.format(Locale.ROOT, "%s_%d", isSigned ? "INT" : "UINT", bits);
    return leaf.setType(bits == Long.SIZE ? Type.INT64 : Type.INT32)
        .setConverted_type(ConvertedType.valueOf(name))
        .setLogicalType(LogicalType.INTEGER(new IntType((byte) bits, isSigned)));
  }
}
