package dev.rowsieve.formats.clean;

import dev.rowsieve.engine.Precision;
import dev.rowsieve.formats.InputFormats;
import dev.rowsieve.formats.bytes.FileSource;
import dev.rowsieve.formats.format.InputOptions;
import dev.rowsieve.formats.matrix.Description;
import dev.rowsieve.formats.matrix.ReadContext;
import dev.rowsieve.formats.matrix.RowFeed;
import dev.rowsieve.formats.matrix.StoredMatrix;
import dev.rowsieve.formats.result.ResultFile;
import dev.rowsieve.formats.result.StoredFit;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/// The file in which a fit stored a flag for each row. Users may have rewritten it with a tool of
/// their own, so it is read like any input, and any value but 0 flags its row.
record StoredFlags(Path file, long rowCount) {
  private static final int CHUNK_ROWS = 1 << 15;

  /// Empty if the user has deleted the per-row files.
  static Optional<StoredFlags> of(StoredFit fit) {
    return Stream.of(ResultFile.FLAGS, ResultFile.ROWS)
        .map(name -> name.in(fit.folder()))
        .filter(Files::exists)
        .findFirst()
        .map(file -> new StoredFlags(file, fit.summary().fit().rows()));
  }

  void readInto(FlagBits bits, ReadContext context) {
    FileSource source = FileSource.of(file, InputOptions.DEFAULTS.io());
    boolean isTable = file.endsWith(ResultFile.ROWS.fileName());
    StoredMatrix flags =
        InputFormats.open(
            source, InputOptions.DEFAULTS.selecting(isTable ? List.of("flags") : List.of()));
    Description found = flags.description();
    if (found.rowCount() != rowCount || found.columnCount() != 1) {
      throw source.refusal(
          "this does not hold one flag for each of the fit's "
              + rowCount
              + " rows. Copy the result folder again, or delete this file to have the rows judged again.");
    }
    Precision precision = context.precision();
    try (Arena arena = Arena.ofConfined();
        RowFeed feed = RowFeed.of(flags, context)) {
      MemorySegment chunk = arena.allocate((long) CHUNK_ROWS * precision.bytes(), Long.BYTES);
      for (int count; (count = feed.read(CHUNK_ROWS, chunk)) > 0; ) {
        context.checkCancellation();
        for (int row = 0; row < count; row++) {
          bits.append(precision.get(chunk, row) != 0);
        }
      }
    }
  }
}
