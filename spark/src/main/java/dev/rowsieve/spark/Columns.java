package dev.rowsieve.spark;

import dev.rowsieve.engine.Precision;
import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.table.Field;
import java.util.Arrays;
import java.util.stream.Collectors;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.ByteType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.FloatType;
import org.apache.spark.sql.types.IntegerType;
import org.apache.spark.sql.types.LongType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.ShortType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/// Spark's columns and their types, in rowsieve's terms.
final class Columns {
  private Columns() {}

  /// The column with exactly this name, dots and all.
  static Column named(String name) {
    return functions.col('`' + name.replace("`", "``") + '`');
  }

  static Field describe(StructField column) {
    String name = column.name();
    DataType type = column.dataType();
    if (isVector(type)) {
      return Field.list(name, "vector", NumberType.FLOAT64, -1);
    } else if (type instanceof ArrayType list && list.elementType() instanceof NumericType each) {
      return Field.list(name, type.simpleString(), numberType(each), -1);
    } else if (type instanceof NumericType number) {
      return Field.number(name, type.simpleString(), numberType(number));
    }
    return Field.other(name, type.simpleString(), Field.AsId.TEXT);
  }

  private static NumberType numberType(NumericType type) {
    return switch (type) {
      case FloatType _ -> NumberType.FLOAT32;
      case ByteType _ -> NumberType.INT8;
      case ShortType _ -> NumberType.INT16;
      case IntegerType _ -> NumberType.INT32;
      case LongType _ -> NumberType.INT64;
      default -> NumberType.FLOAT64;
    };
  }

  private static boolean isVector(DataType type) {
    return SQLDataTypes.VectorType().equals(type);
  }

  /// The column of vectors or arrays with this name. Throws if there is none.
  static StructField list(StructType schema, String name) {
    for (StructField column : schema.fields()) {
      if (!column.name().equals(name)) {
        continue;
      }
      Field field = describe(column);
      if (field.kind() != Field.Kind.LIST) {
        throw new RowsieveException(
            RowsieveException.Kind.OPTION,
            "the column '"
                + name
                + "' holds "
                + field.typeName()
                + ", not ml.linalg vectors or arrays of numbers. Name another with setInputCol, or make one with the SQL function array.");
      }
      return column;
    }
    throw new RowsieveException(
        RowsieveException.Kind.OPTION,
        "there is no column '"
            + name
            + "'. Name one of vectors or arrays with setInputCol. The DataFrame has "
            + Arrays.stream(schema.fields())
                .map(column -> "'" + column.name() + "' (" + describe(column).typeName() + ")")
                .collect(Collectors.joining(", "))
            + ".");
  }

  /// How [#values] of this column of vectors or arrays is read.
  static RowDecoder decoder(StructField list) {
    return new RowDecoder(isVector(list.dataType()), describe(list).type().precision());
  }

  /// A column of vectors as it is, or one of arrays in the type that it is computed in.
  static Column values(StructField list) {
    RowDecoder decoder = decoder(list);
    Column column = named(list.name());
    return decoder.vectors()
        ? column
        : column.cast(DataTypes.createArrayType(typeOf(decoder.precision())));
  }

  static DataType typeOf(Precision precision) {
    return precision == Precision.FLOAT32 ? DataTypes.FloatType : DataTypes.DoubleType;
  }
}
