package dev.rowsieve.formats.npy;

import dev.rowsieve.formats.bytes.ByteSource;
import dev.rowsieve.formats.copy.RowCopy;
import dev.rowsieve.formats.format.InputFormat;
import dev.rowsieve.formats.format.InputHead;
import dev.rowsieve.formats.format.InputOptions;
import dev.rowsieve.formats.matrix.Batch;
import dev.rowsieve.formats.matrix.Description;
import dev.rowsieve.formats.matrix.FlatArray;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.matrix.StoredMatrix;
import dev.rowsieve.formats.matrix.ValueRun;
import dev.rowsieve.formats.table.NamedArray;
import dev.rowsieve.formats.table.Quoted;
import java.util.List;

/// Opens a .npy array. The first dimension counts the rows, and the others are flattened.
public final class NpyFormat extends InputFormat {

  private static final String ADVICE = "If arrays were appended, save them as one.";

  public NpyFormat() {
    super("npy");
  }

  @Override
  public Evidence recognise(InputHead head) {
    return certainIf(head.startsWith(NpyHeader.MAGIC));
  }

  @Override
  public StoredMatrix open(ByteSource source, InputOptions options) {

    return array(source).in(source);
  }

  @Override
  public RowCopy copy(ByteSource source, InputOptions options) {
    NumberType type = array(source).description().type();
    return new NpyCopy(source, NpyHeader.read(source), type.bytes());
  }

  static FlatArray array(ByteSource source) {
    NpyHeader header = NpyHeader.read(source);
    NumberType type = header.type();
    if (type == null) {
      throw source.refusal(whyUnusable(header));
    }
    int columnCount = NamedArray.columnCount(source, header.shape());
    Description matrix = new Description("npy", header.shape().getFirst(), columnCount, type);
    if (!header.fortranOrder() || columnCount == 1) {
      return FlatArray.byRow(matrix, header.dataStart(), header.order(), ADVICE);
    }
    return new FlatArray(
        matrix,
        header.dataStart(),
        matrix.rowBytes(),
        true,
        (position, firstRow, rowCount) -> {
          ValueRun all = new ValueRun(position, type, header.order());
          return new Batch.ByColumn(
              firstRow,
              rowCount,
              column -> all.from(storedColumn(header.shape(), column) * rowCount));
        },
        ADVICE);
  }

  /// A row is flattened with its last index running fastest. In Fortran order, the first does.
  private static long storedColumn(List<Long> shape, int column) {
    long stored = 0;
    long rest = column;
    for (int dimension = shape.size() - 1; dimension > 0; dimension--) {
      long size = shape.get(dimension);
      stored = stored * size + rest % size;
      rest /= size;
    }
    return stored;
  }

  private static String whyUnusable(NpyHeader header) {
    String descr = header.descr();
    if (descr.equals(NpyHeader.NAMED_FIELDS)) {
      return "the array has named fields. Save numpy.lib.recfunctions.structured_to_unstructured(a).";
    }
    return header.isPickled()
        ? "the array holds pickled Python objects. Save a.astype('float32') instead."
        : "dtype "
            + Quoted.of(descr)
            + " is not a supported number type. Save a.astype('float32').";
  }
}
