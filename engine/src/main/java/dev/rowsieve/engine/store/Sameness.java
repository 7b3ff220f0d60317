package dev.rowsieve.engine.store;

import dev.rowsieve.engine.RowSource;
import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.engine.pass.Bookmark;
import dev.rowsieve.engine.pass.RowFigures;
import dev.rowsieve.engine.pass.Workers;
import dev.rowsieve.engine.refusal.Stale;
import dev.rowsieve.engine.spill.Scratch;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Map;
import java.util.zip.CRC32C;

/// Checks that a fit is the one that a checkpoint was saved from.
final class Sameness {
  private static final int PROBED_ROWS = 16;

  private Sameness() {}

  static void require(Checkpoint earlier, Checkpoint now) {
    for (Map.Entry<String, String> option : earlier.options().entrySet()) {
      String value = now.options().get(option.getKey());
      if (!option.getValue().equals(value)) {
        throw new RowsieveException(
            RowsieveException.Kind.OPTION,
            "the options have changed since the checkpoint: "
                + option.getKey()
                + " was "
                + option.getValue()
                + " and is now "
                + value
                + ". Use the same options, or start afresh.",
            new Stale());
      }
    }
    requireInput(
        earlier.inputId().equals(now.inputId())
            && earlier.columnCount() == now.columnCount()
            && earlier.precision() == now.precision());
  }

  static void require(Checkpoint.Reads earlier, RowSource rows) throws IOException {
    requireInput(earlier.rowCount() == rows.rowCount() && earlier.probe() == probe(rows));
  }

  /// Reads back all the figures that the first pass has stored.
  static void require(Bookmark measured, Workers workers, RowFigures figures, Scratch scratch)
      throws IOException {
    if (figures.digest(workers, measured.rowsDone()) != measured.figureDigest()) {
      throw new RowsieveException(
          RowsieveException.Kind.INPUT,
          scratch.directory().toString(),
          "the checkpoint is damaged: its per-row figures fail their checksum. Start afresh.",
          new Stale());
    }
  }

  /// The CRC-32C of evenly spaced rows, which catches most changes that the host's id misses.
  static int probe(RowSource rows) throws IOException {
    CRC32C crc = new CRC32C();
    try (Arena arena = Arena.ofConfined();
        RowSource.Reader reader = rows.newReader()) {
      MemorySegment row =
          arena.allocate((long) rows.columnCount() * rows.precision().bytes(), Double.BYTES);
      for (int i = 0; i < PROBED_ROWS; i++) {
        reader.read((rows.rowCount() - 1) * i / (PROBED_ROWS - 1), 1, row);
        crc.update(row.asByteBuffer());
      }
    }
    return (int) crc.getValue();
  }

  private static void requireInput(boolean same) {
    if (!same) {
      throw new RowsieveException(
          RowsieveException.Kind.INPUT,
          "the input has changed since the checkpoint, or is read with other options. Use the same input, or start afresh.",
          new Stale());
    }
  }
}
