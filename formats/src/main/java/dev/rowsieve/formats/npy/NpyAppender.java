package dev.rowsieve.formats.npy;

import dev.rowsieve.formats.matrix.Description;
import dev.rowsieve.formats.output.OutputFile;
import dev.rowsieve.formats.output.RowAppender;
import java.io.IOException;
import java.lang.foreign.MemorySegment;

/// Writes a .npy matrix whose row count shows only at the end.
public final class NpyAppender implements RowAppender {
  private final OutputFile file;
  private final Description matrix;
  private final RowAppender rows;
  private long bytes;

  public NpyAppender(OutputFile file, Description matrix) throws IOException {
    this.file = file;
    this.matrix = matrix;
    // Padding makes the header of a matrix as long for one count as for any other.
    rows = RowAppender.after(NpyHeader.encode(matrix.type(), 0, matrix.columnCount()), file);
  }

  @Override
  public void append(MemorySegment more) throws IOException {
    rows.append(more);
    bytes += more.byteSize();
  }

  @Override
  public void finish() throws IOException {
    file.write(0, NpyHeader.encode(matrix.type(), bytes / matrix.rowBytes(), matrix.columnCount()));
  }
}
