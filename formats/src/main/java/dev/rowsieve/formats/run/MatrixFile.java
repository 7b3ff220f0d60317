package dev.rowsieve.formats.run;

import static java.util.Objects.requireNonNull;

import dev.rowsieve.engine.Precision;
import dev.rowsieve.engine.disk.Faults;
import dev.rowsieve.formats.OutputFormat;
import dev.rowsieve.formats.format.FileName;
import dev.rowsieve.formats.input.RowScan;
import dev.rowsieve.formats.matrix.Description;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.output.NewFile;
import dev.rowsieve.formats.output.OutputPaths;
import dev.rowsieve.formats.output.RowAppender;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// A file that receives rows of floats, one run after another.
final class MatrixFile implements AutoCloseable {
  private final Path path;
  private final OutputFormat format;
  private final @Nullable NumberType named;
  private final boolean replace;
  private final NewFile target;

  private @Nullable RowAppender appender;
  private @Nullable Description written;

  /// Refuses a name whose extension tells no format, or that of a file which may not be replaced.
  MatrixFile(Path path, List<Path> inputs, boolean replace) {
    this.path = path;
    this.replace = replace;
    format = OutputFormat.of(path);
    named = FileName.of(path).numberType();
    if (named != null && named != NumberType.of(named.precision())) {
      throw OutputPaths.refusal(path, "only f32 and f64 are written. Change the extension.");
    }
    try {
      target = NewFile.of(path, inputs);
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

  /// Starts the file for rows in the precision of `matrix`, whose row count may be unknown.
  RowScan.RowConsumer start(Description matrix) {
    Precision from = matrix.type().precision();
    Description stored = matrix.withType(named == null ? NumberType.of(from) : named);
    written = stored;
    Faults.requireSpace(
        folder(), (long) ((double) stored.rowCount() * (double) stored.rowBytes()), "the rows");
    try {
      RowAppender rows = format.appender(target.create(), stored);
      appender = rows;
      return (values, count) -> {
        try {
          rows.append(as(stored.type().precision(), values, from));
        } catch (IOException e) {
          throw Faults.cannotWrite(path, e);
        }
      };
    } catch (IOException e) {
      throw Faults.cannotWrite(path, e);
    }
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
    try {
      target.close();
    } catch (IOException e) {
      throw Faults.cannotWrite(path, e);
    }
  }
}
