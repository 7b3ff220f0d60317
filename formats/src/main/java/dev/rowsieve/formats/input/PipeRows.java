package dev.rowsieve.formats.input;

import dev.rowsieve.engine.Fit;
import dev.rowsieve.engine.FitOptions;
import dev.rowsieve.engine.Precision;
import dev.rowsieve.engine.Resources;
import dev.rowsieve.engine.RowStream;
import dev.rowsieve.engine.Sieve;
import dev.rowsieve.formats.InputOptions;
import dev.rowsieve.formats.Inputs;
import dev.rowsieve.formats.io.Pipe;
import dev.rowsieve.formats.matrix.Description;
import dev.rowsieve.formats.matrix.Layout;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.matrix.ValueReader;
import dev.rowsieve.formats.matrix.ValueRun;
import dev.rowsieve.formats.raw.RawInput;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// The rows of a .npy array or of raw values, as they come through a pipe.
final class PipeRows implements Input, RowStream {
  private static final double LARGEST_EXACT_INTEGER = 0x1p53;

  private final Pipe pipe;
  private final InputOptions options;
  private final ValueRun values;
  private final ValueReader decoder;
  private final long rowBytes;
  private Description description;
  private long rowsRead;
  private boolean mustBeExact;

  private PipeRows(Pipe pipe, InputOptions options, Layout layout) {
    this.pipe = pipe;
    this.options = options;
    description = layout.description();
    values = layout.values();
    rowBytes = (long) description.columnCount() * values.type().bytes();
    decoder = new ValueReader(pipe.newAccess(), NumberType.of(precision()));
    if (pipe.size() > 0 && pipe.skip(values.position()) < values.position()) {
      throw pipe.refusal(
          "--offset "
              + values.position()
              + " skips all "
              + pipe.received()
              + " bytes. Pass a smaller offset.");
    }
  }

  static Input open(Pipe pipe, InputOptions options) {
    try {
      return new PipeRows(pipe, options, Inputs.layoutOf(pipe, options));
    } catch (RuntimeException e) {
      pipe.close();
      throw e;
    }
  }

  @Override
  public int columnCount() {
    return description.columnCount();
  }

  @Override
  public Precision precision() {
    return values.type().precision();
  }

  @Override
  public int read(int maxRows, MemorySegment target) {
    MemorySegment wanted = target.asSlice(0, (long) maxRows * columnCount() * precision().bytes());
    MemorySegment stored = decoder.storage(values.type(), wanted);
    long bytes = pipe.read(stored);
    int count = (int) (bytes / rowBytes);
    rowsRead += count;
    requireRowCount(count < maxRows, bytes % rowBytes);
    decoder.decode(values, stored.asSlice(0, bytes), target);
    for (long i = 0; mustBeExact && i < (long) count * columnCount(); i++) {
      if (Math.abs(precision().get(target, i)) >= LARGEST_EXACT_INTEGER) {
        throw pipe.refusal(
            "--keep cannot restore integers beyond 2^53 from a pipe. Save the input as a file first.");
      }
    }
    return count;
  }

  private void requireRowCount(boolean ended, long leftOver) {
    long promised = description.rowCount();
    if (promised == Description.UNKNOWN) {
      if (leftOver > 0) {
        throw RawInput.notWholeRows(pipe, description, rowsRead * rowBytes + leftOver);
      }
    } else if (ended && rowsRead < promised) {
      throw pipe.refusal(
          "the stream ended after "
              + rowsRead
              + " of the "
              + promised
              + " rows that its header promises. Check the program that writes it.");
    } else if (rowsRead > promised || leftOver > 0) {
      throw pipe.refusal(
          "more bytes follow the "
              + promised
              + " rows that the header promises. Send one array, or raw rows.");
    }
  }

  @Override
  public String name() {
    return pipe.name();
  }

  @Override
  public Description description() {
    return description;
  }

  @Override
  public long bytes() {
    return pipe.received();
  }

  @Override
  public List<Path> paths() {
    return List.of();
  }

  @Override
  public Map<String, @Nullable Object> summary() {
    Map<String, @Nullable Object> summary = description.summary(STANDARD.toString(), bytes());
    summary.put("shards", List.of());
    summary.put("files_skipped", List.of());
    return summary;
  }

  @Override
  public String id() {
    return new Digest().add(options.meaning()).add("pipe").toString();
  }

  @Override
  public String fingerprint() {
    pipe.skip(Long.MAX_VALUE);
    return new Digest().add(id()).add(pipe.received() + "/" + pipe.checksum()).toString();
  }

  @Override
  public Fit fit(FitOptions options, Resources resources) throws IOException {
    Fit fit = Sieve.fit(this, options, resources);
    description = description.withRowCount(fit.rowCount());
    return fit;
  }

  @Override
  public void requireUnchanged() {}

  @Override
  public boolean wasRewritten() {
    return false;
  }

  @Override
  public void keepExactRows() {
    mustBeExact = values.type().exceedsFloats();
  }

  @Override
  public ExactRows exactRows(Fit fit) {
    return ExactRows.of(fit.rows());
  }

  @Override
  public void close() {
    decoder.close();
    pipe.close();
  }
}
