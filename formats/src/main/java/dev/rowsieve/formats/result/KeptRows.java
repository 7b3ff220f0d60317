package dev.rowsieve.formats.result;

import dev.rowsieve.engine.Fit;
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
import dev.rowsieve.formats.io.NewFile;
import dev.rowsieve.formats.io.OutputFile;
import dev.rowsieve.formats.io.Places;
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
        throw Places.refusal(path, "the result needs this name. Choose another.");
      }
    }
    // The same for each run into this folder, which so clears what a killed one left.
    file =
        new NewFile(
            path, new Digest().add(Places.resolved(folder).toString()).toString(), input.paths());
    input.rows().keepExactRows();
  }

  Path path() {
    return path;
  }

  /// Shows before the rows are read that the file can be written.
  void prepare(Missing missing) {
    NumberType named = FileName.of(path).numberType();
    NumberType type = type(missing);
    if (named != null && named != type) {
      throw Places.refusal(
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

  /// The input's, unless the format lacks it, or it cannot hold the nulls of retained rows.
  private NumberType type(Missing missing) {
    NumberType stored = input.description().type();
    boolean mayHoldNulls =
        missing == Missing.MEAN
            && !input.description().names().used().isEmpty()
            && stored.kind() != 'f';
    return mayHoldNulls || (stored == NumberType.BFLOAT16 && format != OutputFormat.RAW)
        ? NumberType.of(stored.precision())
        : stored;
  }

  /// Starts the file under its hidden name.
  Writer open(Missing missing, int columnCount) throws IOException {
    Description kept =
        input.description().withShape(Description.UNKNOWN, columnCount).withType(type(missing));
    OutputFile output = file.create();
    try {
      return new Writer(output, format.appender(output, kept), kept);
    } catch (IOException e) {
      output.close();
      throw Faults.cannotWrite(path, e);
    }
  }

  /// Takes the rows in order.
  final class Writer implements AutoCloseable {
    private final OutputFile output;
    private final RowAppender appender;
    private final Description kept;

    private Writer(OutputFile output, RowAppender appender, Description kept) {
      this.output = output;
      this.appender = appender;
      this.kept = kept;
    }

    /// Writes those of `rows` whose flags are 0, and changes `rows` to do so.
    void append(MemorySegment rows, NumberType from, byte[] flags) {
      NumberType type = kept.type();
      long values =
          (long) pack(rows, (long) kept.columnCount() * from.bytes(), flags) * kept.columnCount();
      for (long i = 0; type != from && i < values; i++) {
        double value = from.get(rows, i);
        if (type.exceedsFloats() && Math.abs(value) >= NumberType.FIRST_ROUNDED_INTEGER) {
          throw Places.refusal(
              path,
              "integers beyond 2^53 cannot be kept bit for bit here. Pick the rows by flags.npy instead.");
        }
        // In place: the stored type is never the wider one.
        type.set(rows, i, value);
      }
      try {
        appender.append(rows.asSlice(0, values * type.bytes()));
      } catch (IOException e) {
        throw Faults.cannotWrite(path, e);
      }
    }

    void finish() {
      try {
        appender.finish();
        file.sync();
      } catch (IOException e) {
        throw Faults.cannotWrite(path, e);
      }
    }

    @Override
    public void close() throws IOException {
      output.close();
    }
  }

  /// Reads the rows of a fit once more, on one thread, which keeps both files sequential.
  void write(Fit fit, Resources resources) throws IOException {
    Workers workers = new Workers(resources).reporting(STEP);
    NumberType type = type(fit.options().missing());
    ExactRows exact = type.exceedsFloats() ? input.rows().exactRows(fit) : ExactRows.of(fit.rows());
    int columnCount = exact.source().columnCount();
    Faults.requireSpace(
        file.folder(),
        (fit.rowCount() - fit.rowsFlagged()) * columnCount * type.bytes(),
        "the retained rows");
    long rowBytes = (long) columnCount * exact.type().bytes();
    int chunkRows = Math.clamp(CHUNK_BYTES / rowBytes, 1, MOST_CHUNK_ROWS);
    try (Arena arena = Arena.ofConfined();
        RowSource.Reader reader = exact.source().newReader();
        Writer writer = open(fit.options().missing(), columnCount)) {
      MemorySegment rows = arena.allocate(chunkRows * rowBytes, Long.BYTES);
      for (long first = 0; first < fit.rowCount(); first += chunkRows) {
        workers.checkCancellation();
        workers.report(first, fit.rowCount());
        int count = (int) Math.min(chunkRows, fit.rowCount() - first);
        reader.read(first, count, rows);
        writer.append(rows, exact.type(), fit.verdicts(first, count).flags());
      }
      writer.finish();
    }
    workers.report(fit.rowCount(), fit.rowCount());
  }

  /// Moves the retained rows to the front, and returns their number.
  static int pack(MemorySegment rows, long rowBytes, byte[] flags) {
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
