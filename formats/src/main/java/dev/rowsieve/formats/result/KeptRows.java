package dev.rowsieve.formats.result;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import dev.rowsieve.engine.Fit;
import dev.rowsieve.engine.Resources;
import dev.rowsieve.engine.RowSource;
import dev.rowsieve.engine.disk.Faults;
import dev.rowsieve.engine.disk.Sync;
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
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;

/// The file that receives the retained rows, bit for bit. It is written under a hidden name beside
/// its own.
public final class KeptRows {
  private static final long CHUNK_BYTES = 1 << 20;
  private static final int MOST_CHUNK_ROWS = 1 << 15;
  private static final String STEP = "writing retained rows";

  private final Path path;
  private final Path partial;
  private final OutputFormat format;
  private final Input input;

  /// Refuses a name that suits neither the input nor the result in `folder`.
  KeptRows(Path path, Input input, Path folder) throws IOException {
    this.path = path;
    this.input = input;
    format = OutputFormat.of(path);
    NumberType named = FileName.of(path).numberType();
    NumberType type = input.description().type();
    if (named != null && named != type) {
      throw ResultFolder.refusal(
          path,
          "the input holds "
              + type.label()
              + " values. End the name in ."
              + type.shortLabel()
              + " or .raw.");
    }
    if (Files.isDirectory(path)) {
      throw ResultFolder.refusal(path, "this is a folder. Choose another name.");
    }
    Places.requireApart(path, input.paths());
    for (ResultFile file : ResultFile.values()) {
      if (Places.resolved(file.in(folder)).equals(Places.resolved(path))) {
        throw ResultFolder.refusal(path, "the result needs this name. Choose another.");
      }
    }
    // The same for each run into this folder, which so clears what a killed one left.
    partial =
        path.resolveSibling(
            "."
                + path.getFileName()
                + "."
                + new Digest().add(Places.resolved(folder).toString())
                + ".partial");
    input.keepExactRows();
  }

  Path path() {
    return path;
  }

  /// Shows before the fit that the file can be written.
  void prepare() {
    try {
      Files.createDirectories(folder());
      discard();
      Files.delete(Files.createFile(partial));
    } catch (IOException e) {
      throw Faults.cannotWrite(path, e);
    }
  }

  void write(Fit fit, Resources resources) {
    Description kept = input.description().withRowCount(fit.rowCount() - fit.rowsFlagged());
    Faults.requireSpace(folder(), kept.rowCount() * kept.rowBytes(), "the retained rows");
    try {
      try (OutputFile file = new OutputFile(partial)) {
        RowAppender appender = format.appender(file, kept);
        copy(fit, appender, new Workers(resources).reporting(STEP));
        appender.finish();
      }
      Sync.file(partial);
    } catch (IOException e) {
      throw Faults.cannotWrite(path, e);
    }
  }

  /// On one thread, which keeps both files sequential.
  private void copy(Fit fit, RowAppender appender, Workers workers) throws IOException {
    ExactRows exact = input.exactRows(fit);
    NumberType type = input.description().type();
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
    Files.move(partial, path, ATOMIC_MOVE);
    Sync.folder(folder());
  }

  void discard() throws IOException {
    Files.deleteIfExists(partial);
  }

  private Path folder() {
    return Objects.requireNonNull(path.toAbsolutePath().getParent());
  }
}
