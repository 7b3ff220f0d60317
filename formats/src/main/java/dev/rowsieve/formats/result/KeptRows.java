package dev.rowsieve.formats.result;

import dev.rowsieve.engine.Fit;
import dev.rowsieve.engine.FitOptions;
import dev.rowsieve.engine.Missing;
import dev.rowsieve.engine.Resources;
import dev.rowsieve.engine.RowSource;
import dev.rowsieve.engine.disk.Faults;
import dev.rowsieve.engine.pass.Workers;
import dev.rowsieve.formats.FileName;
import dev.rowsieve.formats.OutputFormat;
import dev.rowsieve.formats.input.Digest;
import dev.rowsieve.formats.input.ExactRows;
import dev.rowsieve.formats.input.Input;
import dev.rowsieve.formats.io.OutputFile;
import dev.rowsieve.formats.io.RowAppender;
import dev.rowsieve.formats.matrix.Description;
import dev.rowsieve.formats.matrix.NumberType;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;

/// The file that receives the retained rows, bit for bit.
public final class KeptRows {
  private static final long CHUNK_BYTES = 1 << 20;
  private static final int MOST_CHUNK_ROWS = 1 << 15;
  private static final String STEP = "writing retained rows";

  private final Path path;
  private final NewFile file;
  private final OutputFormat format;
  private final Input input;

  /// Refuses a name that suits neither the input nor the result in `folder`.
  KeptRows(Path path, Input input, Path folder) throws IOException {
    this.path = path;
    this.input = input;
    format = OutputFormat.of(path);

    for (ResultFile own : ResultFile.values()) {
      if (Places.resolved(own.in(folder)).equals(Places.resolved(path))) {
        throw ResultFolder.refusal(path, "the result needs this name. Choose another.");
      }
    }
    // The same for each run into this folder, which so clears what a killed one left.
    file =
        new NewFile(
            path, new Digest().add(Places.resolved(folder).toString()).toString(), input.paths());
    input.keepExactRows();
  }

  Path path() {
    return path;
  }

  /// Shows before the fit that the file can be written.
  void prepare(FitOptions options) {
    NumberType named = FileName.of(path).numberType();
    NumberType type = type(options);
    if (named != null && named != type) {
      throw ResultFolder.refusal(
          path,
          "the input holds "
              + type.label()
              + " values. End the name in ."
              + type.shortLabel()
              + " or .raw.");
    }
    try {
      file.create().close();
      discard();
    } catch (IOException e) {
      throw Faults.cannotWrite(path, e);
    }
  }

  /// The input's, unless the format lacks it, or it cannot hold the nulls of rows that are
  /// retained.
  private NumberType type(FitOptions options) {
    NumberType stored = input.description().type();
    boolean mayHoldNulls =
        options.missing() == Missing.MEAN
            && !input.description().names().used().isEmpty()
            && stored.kind() != 'f';
    return mayHoldNulls || (stored == NumberType.BFLOAT16 && format != OutputFormat.RAW)
        ? NumberType.of(stored.precision())
        : stored;
  }

  void write(Fit fit, Resources resources) {
    Description kept =
        input
            .description()
            .withType(type(fit.options()))
            .withRowCount(fit.rowCount() - fit.rowsFlagged());
    Faults.requireSpace(file.folder(), kept.rowCount() * kept.rowBytes(), "the retained rows");
    try {
      try (OutputFile output = file.create()) {
        RowAppender appender = format.appender(output, kept);
        copy(fit, appender, new Workers(resources).reporting(STEP));
        appender.finish();
      }
      file.sync();
    } catch (IOException e) {
      throw Faults.cannotWrite(path, e);
    }
  }

  /// On one thread, which keeps both files sequential.
  private void copy(Fit fit, RowAppender appender, Workers workers) throws IOException {
    NumberType type = type(fit.options());
    ExactRows exact = type.exceedsFloats() ? input.exactRows(fit) : ExactRows.of(fit.rows());
    int columnCount = exact.source().columnCount();
    long rowBytes = (long) columnCount * exact.type().bytes();
    int chunkRows = Math.clamp(CHUNK_BYTES / rowBytes, 1, MOST_CHUNK_ROWS);
    try (Arena arena = Arena.ofConfined();
        RowSource.Reader reader = exact.source().newReader()) {
      MemorySegment rows = arena.allocate(chunkRows * rowBytes, Long.BYTES);
      for (long first = 0; first < fit.rowCount(); first += chunkRows) {
        workers.checkCancellation();
        workers.report(first, fit.rowCount());
        int count = (int) Math.min(chunkRows, fit.rowCount() - first);
        reader.read(first, count, rows);
        long values = (long) pack(rows, rowBytes, fit.verdicts(first, count).flags()) * columnCount;
        for (long i = 0; type != exact.type() && i < values; i++) {
          // In place: the stored type is never the wider one.
          type.set(rows, i, exact.source().precision().get(rows, i));
        }
        appender.append(rows.asSlice(0, values * type.bytes()));
      }
    }
    workers.report(fit.rowCount(), fit.rowCount());
  }

  /// Moves the retained rows to the front, and returns their number.
  private static int pack(MemorySegment rows, long rowBytes, byte[] flags) {
    int kept = 0;
    for (int row = 0; row < flags.length; row++) {
      if (flags[row] == 0) {
        MemorySegment.copy(rows, row * rowBytes, rows, kept++ * rowBytes, rowBytes);
      }
    }
    return kept;
  }

  void publish() throws IOException {
    file.publish();
  }

  void discard() throws IOException {
    file.close();
  }
}
