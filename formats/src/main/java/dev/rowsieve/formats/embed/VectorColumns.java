package dev.rowsieve.formats.embed;

import dev.rowsieve.engine.Precision;
import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.formats.table.PandasIndex;
import java.lang.foreign.MemorySegment;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.apache.arrow.vector.BaseFixedWidthVector;
import org.apache.arrow.vector.BaseIntVector;
import org.apache.arrow.vector.Decimal256Vector;
import org.apache.arrow.vector.DecimalVector;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.Float4Vector;
import org.apache.arrow.vector.FloatingPointVector;
import org.apache.arrow.vector.UInt8Vector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.complex.FixedSizeListVector;
import org.apache.arrow.vector.complex.LargeListVector;
import org.apache.arrow.vector.complex.ListVector;

/// Some of a reader's vectors as a matrix. The reader loads each batch into the same vectors.
final class VectorColumns {
  private final List<FieldVector> vectors;
  private final boolean isList;
  private final int columnCount;
  private final Precision precision;

  /// The vectors hold the first `rowCount` rows.
  VectorColumns(List<FieldVector> vectors, int rowCount) {
    this.vectors = vectors;
    isList = isList(vectors.getFirst());
    columnCount = isList ? listLength(vectors.getFirst(), rowCount) : vectors.size();
    boolean narrow = true;
    for (FieldVector vector : isList ? vectors.getFirst().getChildrenFromFields() : vectors) {
      narrow &=
          vector instanceof Float4Vector
              || ((BaseFixedWidthVector) vector).getTypeWidth() <= Short.BYTES;
    }
    precision = narrow ? Precision.FLOAT32 : Precision.FLOAT64;
  }

  static List<FieldVector> choose(VectorSchemaRoot root, List<String> names) {
    List<FieldVector> chosen = new ArrayList<>();
    for (String name : names) {
      FieldVector vector = root.getVector(name);
      if (vector == null || !(isNumber(vector) || (isList(vector) && names.size() == 1))) {
        throw new RowsieveException(
            RowsieveException.Kind.OPTION,
            "there is no column '"
                + name
                + "' of numbers. Name number columns, or one list of numbers.");
      }
      chosen.add(vector);
    }
    if (!names.isEmpty()) {
      return chosen;
    }
    List<FieldVector> lists =
        root.getFieldVectors().stream().filter(VectorColumns::isList).toList();
    Predicate<String> isIndex =
        PandasIndex.names(root.getSchema().getCustomMetadata().get(PandasIndex.KEY));
    chosen =
        lists.isEmpty()
            ? root.getFieldVectors().stream()
                .filter(vector -> isNumber(vector) && !isIndex.test(vector.getName()))
                .toList()
            : lists;
    if (chosen.isEmpty() || lists.size() > 1) {
      throw new RowsieveException(
          RowsieveException.Kind.INPUT,
          chosen.isEmpty()
              ? "the table has no column of numbers. Check what wrote it."
              : "several columns are lists of numbers. Name one.");
    }
    return chosen;
  }

  int columnCount() {
    return columnCount;
  }

  Precision precision() {
    return precision;
  }

  /// Copies `count` rows of the batch. `rowNumber` is the first one's in the whole stream.
  void copy(int first, int count, long rowNumber, MemorySegment target) {
    if (!isList) {
      for (int column = 0; column < columnCount; column++) {
        for (int row = 0; row < count; row++) {
          put(vectors.get(column), first + row, target, (long) row * columnCount + column);
        }
      }
      return;
    }
    FieldVector list = vectors.getFirst();
    FieldVector items = list.getChildrenFromFields().getFirst();
    for (int row = 0; row < count; row++) {
      boolean isNull = isAbsent(list, first + row);
      long start = start(list, first + row);
      if (!isNull && length(list, first + row) != columnCount) {
        throw new RowsieveException(
            RowsieveException.Kind.INPUT,
            "row "
                + (rowNumber + row)
                + " of '"
                + list.getName()
                + "' has "
                + length(list, first + row)
                + " values, but the first has "
                + columnCount
                + ". Give every row the same length.");
      }
      for (int column = 0; column < columnCount; column++) {
        long place = (long) row * columnCount + column;
        if (isNull) {
          precision.setMissing(target, place);
        } else {
          put(items, Math.toIntExact(start + column), target, place);
        }
      }
    }
  }

  private void put(FieldVector vector, int index, MemorySegment target, long place) {
    if (vector.isNull(index)) {
      precision.setMissing(target, place);
    } else if (vector instanceof FloatingPointVector floats) {
      precision.set(target, place, floats.getValueAsDouble(index));
    } else if (isDecimal(vector)) {
      precision.set(target, place, ((BigDecimal) vector.getObject(index)).doubleValue());
    } else if (vector instanceof UInt8Vector unsigned) {
      precision.set(target, place, unsigned.getObjectNoOverflow(index).doubleValue());
    } else {
      precision.set(target, place, (double) ((BaseIntVector) vector).getValueAsLong(index));
    }
  }

  private static int listLength(FieldVector list, int rowCount) {
    for (int row = 0; row < rowCount; row++) {
      if (!isAbsent(list, row)) {
        return Math.toIntExact(length(list, row));
      }
    }
    if (list instanceof FixedSizeListVector fixed) {
      return fixed.getListSize();
    }
    throw new RowsieveException(
        RowsieveException.Kind.INPUT,
        "the first batch of '"
            + list.getName()
            + "' has no list to tell the length of a row. Use a fixed-size list.");
  }

  /// A null or an empty list is a row of missing values.
  private static boolean isAbsent(FieldVector list, int row) {
    return list.isNull(row) || length(list, row) == 0;
  }

  private static long length(FieldVector list, int row) {
    return start(list, row + 1) - start(list, row);
  }

  private static long start(FieldVector list, int row) {
    if (list instanceof FixedSizeListVector fixed) {
      return (long) row * fixed.getListSize();
    }
    return list instanceof ListVector
        ? list.getOffsetBuffer().getInt((long) row * Integer.BYTES)
        : list.getOffsetBuffer().getLong((long) row * Long.BYTES);
  }

  private static boolean isList(FieldVector vector) {
    return (vector instanceof FixedSizeListVector
            || vector instanceof ListVector
            || vector instanceof LargeListVector)
        && isNumber(vector.getChildrenFromFields().getFirst());
  }

  /// The integers of a dictionary-encoded column are codes.
  private static boolean isNumber(FieldVector vector) {
    return (vector instanceof FloatingPointVector
            || vector instanceof BaseIntVector
            || isDecimal(vector))
        && vector.getField().getDictionary() == null;
  }

  private static boolean isDecimal(FieldVector vector) {
    return vector instanceof DecimalVector || vector instanceof Decimal256Vector;
  }
}
