package dev.rowsieve.formats.arrow;

import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.formats.io.ByteAccess;
import dev.rowsieve.formats.io.InputFile;
import dev.rowsieve.formats.matrix.Description;
import dev.rowsieve.formats.matrix.FileMatrix;
import dev.rowsieve.formats.matrix.NumberType;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.apache.arrow.flatbuf.Footer;
import org.apache.arrow.flatbuf.MetadataVersion;
import org.apache.arrow.flatbuf.Schema;

/// Opens an uncompressed Arrow IPC file. Only its metadata is decoded: values go from the file to
/// the engine, and never into Arrow vectors.
public final class ArrowInput {
  /// How every such file starts.
  public static final String MAGIC = Framing.MAGIC;

  /// The way out for a table in a form that cannot be read.
  public static final String REWRITE =
      " Save it with pyarrow.feather.write_feather(table, path, compression='uncompressed').";

  private ArrowInput() {}

  /// Uses the columns in `select`, or chooses by type if it is empty.
  public static FileMatrix open(InputFile file, List<String> select) {
    try (ByteAccess access = file.newAccess()) {
      return open(file, access, select);
    } catch (RowsieveException e) {
      throw e;
    } catch (RuntimeException e) {
      // Damaged flatbuffers show as bad indices, bad text, or null for a required table.
      throw Framing.unreadable(file, e);
    }
  }

  private static FileMatrix open(InputFile file, ByteAccess access, List<String> select) {
    Footer footer = Framing.readFooter(file, access);
    if (footer.version() > MetadataVersion.V5) {
      throw file.refusal("the Arrow metadata is newer than version 5. Write it as version 5.");
    }
    Schema schema = footer.schema();
    SchemaLayout layout = new SchemaLayout(file, schema, footer.version());
    List<Column> chosen =
        select.isEmpty()
            ? ColumnChoice.byType(file, layout.columns(), PandasIndex.columnNames(schema))
            : ColumnChoice.byName(file, layout.columns(), select);
    int columnCount = chosen.size() * chosen.getFirst().width();
    if (columnCount < 1 || columnCount > Description.MOST_COLUMNS) {
      throw file.refusal(
          "a row has "
              + columnCount
              + " values. Write lists of 1 to "
              + Description.MOST_COLUMNS
              + ".");
    }
    BatchIndex batches = new BatchIndex(file, access, footer, layout, chosen);
    List<String> names = new ArrayList<>();
    for (Column column : chosen) {
      names.add(column.name());
    }
    Description description =
        new Description(
            "arrow",
            batches.rowCount(),
            columnCount,
            commonType(chosen),
            names,
            leftOut(layout.columns(), chosen));
    return new FileMatrix(
        file, description, batches, chosen.getFirst().shape() == Column.Shape.SCALAR);
  }

  private static NumberType commonType(List<Column> chosen) {
    NumberType common = chosen.getFirst().numberType();
    for (Column column : chosen) {
      common = common.commonWith(column.numberType());
    }
    return common;
  }

  private static List<Description.LeftOut> leftOut(List<Column> columns, List<Column> chosen) {
    BitSet used = new BitSet();
    for (Column column : chosen) {
      used.set(column.start().node());
    }
    List<Description.LeftOut> leftOut = new ArrayList<>();
    for (Column column : columns) {
      if (!used.get(column.start().node())) {
        leftOut.add(new Description.LeftOut(column.name(), column.typeName()));
      }
    }
    return leftOut;
  }
}
