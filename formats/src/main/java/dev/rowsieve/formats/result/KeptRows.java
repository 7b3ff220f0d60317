package dev.rowsieve.formats.result;

import dev.rowsieve.engine.Fit;
import dev.rowsieve.engine.Missing;
import dev.rowsieve.engine.Resources;
import dev.rowsieve.engine.RowSource;
import dev.rowsieve.engine.disk.Faults;
import dev.rowsieve.engine.exec.Workers;
import dev.rowsieve.formats.OutputFormat;
import dev.rowsieve.formats.format.FileName;
import dev.rowsieve.formats.input.Digest;
import dev.rowsieve.formats.input.ExactRows;
import dev.rowsieve.formats.input.Input;
import dev.rowsieve.formats.matrix.Description;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.output.NewFile;
import dev.rowsieve.formats.output.OutputPaths;
import dev.rowsieve.formats.output.RowAppender;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.List;

/// The file that receives the retained rows, bit for bit.
public final class KeptRows {
  private static final long CHUNK_BYTES = 1 << 20;
  private static final int MOST_CHUNK_ROWS = 1 << 15;
  private static final String STEP = "writing retained rows";

  private final Path path;
  private final NewFile file;
  private final OutputFormat format;
  private final Input input;

  /// Refuses a name that tells no format, or that the input or the result in `folder` has.
  public KeptRows(Path path, Input input, Path folder) throws IOException {
    this.path = path;
    this.input = input;
    format = OutputFormat.of(path);
    for (ResultFile own : ResultFile.ALL) {
      if (OutputPaths.resolved(own.in(folder)).equals(OutputPaths.resolved(path))) {
        throw OutputPaths.refusal(path, "the result needs this name. Choose another.");
      }
    }
    // Each run into this folder uses the same hidden name, and so replaces what a killed run left.
    file =
        new NewFile(
            path,
            new Digest().add(OutputPaths.resolved(folder).toString()).toString(),
            input.paths());
    input.rows().keepExactRows();
  }

  NewFile file() {
    return file;
  }

  /// Checks that the file can be written, before any row is read.
  void prepare(Missing missing) {
    NumberType named = FileName.of(path).numberType();
    NumberType type = type(missing);
    if (named != null && named != type) {
      throw OutputPaths.refusal(
          path,
          "the input holds "
              + type.label()
              + " values. End the name in ."
              + type.shortLabel()
              + " or .raw.");
    }
    try {
      file.create();
      file.close();
    } catch (IOException e) {
      throw Faults.cannotWrite(path, e);
    }
  }

  /// Returns the input's type, or a floating-point type if the format lacks the input's or that
  /// cannot hold the nulls of retained rows.
  private NumberType type(Missing missing) {
    NumberType stored = input.description().type();
    boolean mayHoldNulls =
        (missing == Missing.MEAN || missing == Missing.MODEL)
            && !(input.description().names().used().isEmpty() && input.missingValues().isEmpty())
            && stored.kind() != 'f';
    return mayHoldNulls || (stored == NumberType.BFLOAT16 && format != OutputFormat.RAW)
        ? NumberType.of(stored.precision())
        : stored;
  }

  private Description matrix(int columnCount) {
    Description matrix = input.description().withShape(Description.UNKNOWN, columnCount);
    return matrix.named(matrix.format(), matrix.names().withIds(List.of()));
  }

  /// What `resources` leave for reading while the file is open.
  public Resources leftOf(Resources resources, int columnCount) {
    return format.appenderNeed(matrix(columnCount)).leftOf(resources);
  }

  /// Starts the file under its hidden name.
  public KeptRowWriter open(Missing missing, int columnCount, Resources resources) {
    Description kept = matrix(columnCount).withType(type(missing));
    try {
      return new KeptRowWriter(path, file, format.appender(file.create(), kept, resources), kept);
    } catch (IOException e) {
      throw Faults.cannotWrite(path, e);
    }
  }

  /// Takes the rows in order.
  public record KeptRowWriter(Path path, NewFile file, RowAppender appender, Description kept)
      implements AutoCloseable {

    /// Writes those of `rows` whose flags are 0, and changes `rows` to do so.
    public void append(MemorySegment rows, NumberType from, byte[] flags) {
      NumberType type = kept.type();
      long values =
          (long) pack(rows, (long) kept.columnCount() * from.bytes(), flags) * kept.columnCount();
      for (long i = 0; type != from && i < values; i++) {
        double value = from.get(rows, i);
        if (type.exceedsFloats() && Math.abs(value) >= NumberType.FIRST_ROUNDED_INTEGER) {
          throw OutputPaths.refusal(
              path,
              "integers beyond 2^53 cannot be kept bit for bit here. Pick the rows by flags.npy instead.");
        }
        // Converting in place is safe, since the stored type is never the wider one.
        type.set(rows, i, value);
      }
      try {
        appender.append(rows.asSlice(0, values * type.bytes()));
      } catch (IOException e) {
        throw Faults.cannotWrite(path, e);
      }
    }

    public void finish() {
      try {
        appender.finish();
        file.sync();
      } catch (IOException e) {
        throw Faults.cannotWrite(path, e);
      }
    }

    @Override
    public void close() {
      appender.close();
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
        KeptRowWriter writer = open(fit.options().missing(), columnCount, resources)) {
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
  public static int pack(MemorySegment rows, long rowBytes, byte[] flags) {
    int kept = 0;
    for (int row = 0; row < flags.length; row++) {
      if (flags[row] == 0) {
        MemorySegment.copy(rows, row * rowBytes, rows, kept++ * rowBytes, rowBytes);
      }
    }
    return kept;
  }
}
