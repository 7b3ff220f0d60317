package dev.rowsieve.formats.parquet;

import dev.hardwood.HardwoodContext;
import dev.hardwood.reader.ColumnReader;
import dev.rowsieve.formats.io.InputFile;
import dev.rowsieve.formats.matrix.Reading;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/// Reads the id columns of a file side by side, before its values.
final class ParquetIds {
  private static final int ID_ROWS = 1 << 10;

  private ParquetIds() {}

  /// Returns the number of rows.
  static long read(InputFile file, List<Leaf> ids, long rowCount, Reading reading)
      throws IOException {
    List<ColumnReader> readers = new ArrayList<>();
    try (HardwoodContext context = HardwoodContext.create(reading.resources().threads());
        ParquetFile parquet = new ParquetFile(file, context)) {
      try {
        ids.forEach(
            id ->
                readers.add(
                    parquet
                        .reader
                        .buildColumnReader(id.schema().columnIndex())
                        .batchSize(ID_ROWS)
                        .build()));
        int[] rows = new int[ids.size()];
        int[] batchRows = new int[ids.size()];
        for (long row = 0; row < rowCount; row++) {
          for (int i = 0; i < rows.length; i++) {
            ColumnReader reader = readers.get(i);
            while (rows[i] == batchRows[i]) {
              reading.checkCancellation();
              ParquetFile.requireRows(reader.nextBatch());
              batchRows[i] = reader.getRecordCount();
              rows[i] = 0;
            }
            reading.ids().accept(ids.get(i).text().cell(reader, rows[i]++));
          }
        }
        return rowCount;
      } finally {
        readers.forEach(ColumnReader::close);
      }
    }
  }
}
