package dev.rowsieve.formats.run;

import static java.util.Objects.requireNonNull;

import dev.rowsieve.engine.Precision;
import dev.rowsieve.engine.Resources;
import dev.rowsieve.engine.disk.Faults;
import dev.rowsieve.formats.OutputFormat;
import dev.rowsieve.formats.arrow.writer.OutputColumn;
import dev.rowsieve.formats.format.FileName;
import dev.rowsieve.formats.input.Input;
import dev.rowsieve.formats.matrix.ColumnRoles;
import dev.rowsieve.formats.matrix.Description;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.output.NewFile;
import dev.rowsieve.formats.output.OutputPaths;
import dev.rowsieve.formats.output.RowAppender;
import dev.rowsieve.formats.result.IdColumns;
import dev.rowsieve.formats.result.KeptRows;
import dev.rowsieve.formats.table.IdRun;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/// A file that receives rows of floats, one run after another, with their ids if it can hold them.
final class MatrixFile implements AutoCloseable {
  private final Path path;
  private final Input input;
  private final IdColumns ids;
  private final OutputFormat format;
  private final @Nullable NumberType named;
  private final boolean replace;
  private final NewFile target;

  private @Nullable RowAppender appender;
  private @Nullable Description written;

  /// Refuses a name whose extension tells no format, or that of a file which may not be replaced.
  ///
  /// @param sources the files that are read, none of which may be replaced
  MatrixFile(Path path, Input input, List<Path> sources, boolean replace) {
    this.path = path;
    this.input = input;
    ids = new IdColumns(input);
    this.replace = replace;
    format = OutputFormat.of(path);
    named = FileName.of(path).numberType();
    if (named != null && named != NumberType.of(named.precision())) {
      throw OutputPaths.refusal(path, "only f32 and f64 are written. Change the extension.");
    }
    try {
      target = NewFile.of(path, sources);
      OutputPaths.requireFree(path, replace);
      Files.createDirectories(target.folder());
    } catch (IOException e) {
      throw Faults.cannotWrite(path, e);
    }
  }

  /// Returns the folder of the file, in which temporary files may go too.
  Path folder() {
    return target.folder();
  }

  /// What `resources` leave for reading while `matrix` is written.
  Resources leftOf(Resources resources, Description matrix) {
    return format.appenderNeed(matrix).leftOf(resources);
  }

  /// Starts the file for rows in the input's precision. The row count may be unknown.
  void start(Description matrix, Resources resources) {
    Description stored =
        matrix
            .withType(named == null ? NumberType.of(matrix.type().precision()) : named)
            .named(matrix.format(), matrix.names().withIds(idColumns(matrix)));
    written = stored;
    Faults.requireSpace(
        folder(), (long) ((double) stored.rowCount() * (double) stored.rowBytes()), "the rows");
    try {
      appender = format.appender(target.create(), stored, resources);
    } catch (IOException e) {
      throw Faults.cannotWrite(path, e);
    }
  }

  /// An id gets the prefix `id_` until no column of the matrix can have its name in any format.
  private List<ColumnRoles.Id> idColumns(Description matrix) {
    boolean isNumbered = matrix.columnNames().isEmpty();
    Set<String> taken = new HashSet<>(matrix.columnNames());
    taken.add(OutputColumn.VALUES);
    List<ColumnRoles.Id> columns = new ArrayList<>();
    for (ColumnRoles.Id id : matrix.names().ids()) {
      String name = id.name();
      while ((isNumbered && name.matches("c\\d+")) || !taken.add(name)) {
        name = "id_" + name;
      }
      columns.add(new ColumnRoles.Id(name, id.isInteger()));
    }
    return format.holdsIds() ? columns : List.of();
  }

  /// Takes the input's next `count` rows, and may change `rows`.
  ///
  /// @param dropped is not 0 for each row to leave out; null to write all
  void append(MemorySegment rows, int count, byte @Nullable [] dropped) {
    long rowBytes = rows.byteSize() / count;
    Precision from = input.description().type().precision();
    for (int done = 0; done < count; ) {
      IdRun run = format.holdsIds() ? ids.next(done, count) : new IdRun(done, count, List.of());
      MemorySegment values = rows.asSlice(done * rowBytes, (run.to() - done) * rowBytes);
      List<List<@Nullable String>> cells = run.columns();
      if (dropped != null) {
        byte[] flags = Arrays.copyOfRange(dropped, done, run.to());
        values = values.asSlice(0, KeptRows.pack(values, rowBytes, flags) * rowBytes);
        cells = cells.stream().map(column -> unflagged(column, flags)).toList();
      }
      try {
        requireNonNull(appender)
            .append(as(requireNonNull(written).type().precision(), values, from), cells);
      } catch (IOException e) {
        throw Faults.cannotWrite(path, e);
      }
      done = run.to();
    }
  }

  private static List<@Nullable String> unflagged(List<@Nullable String> cells, byte[] flags) {
    List<@Nullable String> kept = new ArrayList<>();
    for (int row = 0; row < flags.length; row++) {
      if (flags[row] == 0) {
        kept.add(cells.get(row));
      }
    }
    return kept;
  }

  private MemorySegment as(Precision to, MemorySegment values, Precision from) {
    if (to == from) {
      return values;
    }
    long count = values.byteSize() / from.bytes();
    MemorySegment converted = MemorySegment.ofArray(new byte[Math.toIntExact(count * to.bytes())]);
    for (long i = 0; i < count; i++) {
      double value = from.get(values, i);
      if (Double.isFinite(value) && Float.isInfinite((float) value)) {
        throw OutputPaths.refusal(
            path, value + " is beyond the range of float32. End the name in .f64.");
      }
      to.set(converted, i, value);
      if (from.isMissing(values, i)) {
        to.setMissing(converted, i);
      }
    }
    return converted;
  }

  /// Puts the file in place, and returns the type of its values.
  NumberType publish() {
    try {
      requireNonNull(appender).finish();
      target.sync();
      OutputPaths.requireFree(path, replace);
      target.publish();
      return requireNonNull(written).type();
    } catch (IOException e) {
      throw Faults.cannotWrite(path, e);
    }
  }

  @Override
  public void close() {
    try (RowAppender _ = appender) {
      target.close();
    } catch (IOException e) {
      throw Faults.cannotWrite(path, e);
    }
  }
}
