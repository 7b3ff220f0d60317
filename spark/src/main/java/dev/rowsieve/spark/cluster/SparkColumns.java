package dev.rowsieve.spark.cluster;

import dev.rowsieve.engine.Precision;
import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.table.TableColumn;
import java.util.Arrays;
import java.util.stream.Collectors;
import org.apache.spark.ml.attribute.AttributeGroup;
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

/// Translates Spark's columns and their types into rowsieve's.
public final class SparkColumns {
  private SparkColumns() {}

  /// Returns the column with exactly this name, even if the name has dots.
  public static Column named(String name) {
    return functions.col('`' + name.replace("`", "``") + '`');
  }

  static TableColumn describe(StructField column) {
    String name = column.name();
    DataType type = column.dataType();
    if (isVector(type)) {
      return TableColumn.list(name, "vector", NumberType.FLOAT64, -1);
    } else if (type instanceof ArrayType list && list.elementType() instanceof NumericType each) {
      return TableColumn.list(name, type.simpleString(), numberType(each), -1);
    } else if (type instanceof NumericType number) {
      return TableColumn.number(name, type.simpleString(), numberType(number));
    }
    return TableColumn.other(name, type.simpleString(), TableColumn.AsId.TEXT);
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

  /// Returns the column of vectors or arrays with this name, and throws if there is none.
  public static StructField list(StructType schema, String name) {
    for (StructField column : schema.fields()) {
      if (!column.name().equals(name)) {
        continue;
      }
      TableColumn field = describe(column);
      if (field.kind() != TableColumn.Content.LIST) {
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

  /// Returns the length that a column's ML attributes give its vectors, or -1.
  public static int declaredLength(StructField list) {
    return isVector(list.dataType()) ? AttributeGroup.fromStructField(list).size() : -1;
  }

  /// Returns the decoder for the [#values] of this column.
  public static RowDecoder decoder(StructField list) {
    return new RowDecoder(isVector(list.dataType()), describe(list).type().precision());
  }

  /// Casts a column of arrays to the precision of the fit. A column of vectors stays as it is.
  public static Column values(StructField list) {
    return values(list, named(list.name()));
  }

  static Column values(StructField list, Column column) {
    RowDecoder decoder = decoder(list);
    return decoder.vectors()
        ? column
        : column.cast(DataTypes.createArrayType(typeOf(decoder.precision())));
  }

  static DataType typeOf(Precision precision) {
    return precision == Precision.FLOAT32 ? DataTypes.FloatType : DataTypes.DoubleType;
  }
}
