package dev.rowsieve.formats.parquet;

import dev.hardwood.HardwoodContext;
import dev.hardwood.metadata.FileMetaData;
import dev.hardwood.metadata.RowGroup;
import dev.hardwood.reader.ColumnReader;
import dev.hardwood.reader.ParquetFileReader;
import dev.hardwood.reader.RowGroupPredicate;
import dev.rowsieve.formats.io.InputFile;
import dev.rowsieve.formats.matrix.BatchFeed;
import dev.rowsieve.formats.matrix.Description;
import dev.rowsieve.formats.matrix.Part;
import dev.rowsieve.formats.matrix.Sequential;
import dev.rowsieve.formats.table.Choice;
import dev.rowsieve.formats.table.ColumnChoice;
import dev.rowsieve.formats.table.Field;
import dev.rowsieve.formats.table.ListLengths;
import dev.rowsieve.formats.table.PandasIndex;
import dev.rowsieve.formats.table.Wanted;
import java.util.List;
import java.util.Objects;

/// Opens a Parquet file with number columns or a list column.
public final class ParquetInput {
  /// How every such file starts.
  public static final String MAGIC = "PAR1";

  /// Values that a reader is asked for at once.
  static final int BATCH_VALUES = 1 << 16;

  private static final int SAMPLED_ROWS = 16;

  private ParquetInput() {}

  public static Part open(InputFile file, Wanted wanted) {
    return ParquetFile.guarded(
        file,
        () -> {
          try (HardwoodContext context = HardwoodContext.create(1);
              ParquetFile parquet = new ParquetFile(file, context)) {
            return open(file, parquet.reader, wanted);
          }
        });
  }

  private static Part open(InputFile file, ParquetFileReader reader, Wanted wanted) {
    FileMetaData metadata = reader.getFileMetaData();
    if (metadata.rowGroups().stream().allMatch(group -> group.numRows() == 0)) {
      return Sequential.empty("parquet");
    }
    List<Leaf> leaves = Leaf.allOf(reader.getFileSchema());
    List<Field> fields =
        PandasIndex.mark(
            leaves.stream().map(Leaf::field).toList(),
            metadata.keyValueMetadata().get(PandasIndex.KEY));
    Choice choice =
        new ColumnChoice(file, fields, place -> sample(reader, leaves.get(place)))
            .choose("parquet", wanted);
    long rowCount = 0;
    for (RowGroup group : metadata.rowGroups()) {
      rowCount = Math.addExact(rowCount, Objects.checkIndex(group.numRows(), Long.MAX_VALUE));
    }
    Description description = choice.description().withRowCount(rowCount);
    List<Leaf> values = choice.values().stream().map(leaves::get).toList();
    List<Leaf> ids = choice.ids().stream().map(leaves::get).toList();
    return new Sequential(
        description,
        reading -> {
          if (!ids.isEmpty()) {
            ParquetFile.guarded(
                file, () -> ParquetIds.read(file, ids, description.rowCount(), reading));
          }
          return choice.isList()
              ? new ListFeed(file, values.getFirst(), description, reading)
              : new BatchFeed(values.size(), reading, new RowGroups(file, values, reading));
        });
  }

  private static ListLengths sample(ParquetFileReader file, Leaf list) {
    ListLengths lengths = new ListLengths();
    for (RowGroupPredicate run : GroupRanges.runs(file)) {
      if (!lengths.wantsMore()) {
        break;
      }
      try (ColumnReader reader =
          file.buildColumnReader(list.schema().columnIndex())
              .filter(run)
              .batchSize(SAMPLED_ROWS)
              .build()) {
        while (lengths.wantsMore() && reader.nextBatch()) {
          int[] offsets = reader.getLayerOffsets(0);
          for (int row = 0; row < reader.getRecordCount(); row++) {
            lengths.add((long) offsets[row + 1] - offsets[row]);
          }
        }
      }
    }
    return lengths;
  }
}
