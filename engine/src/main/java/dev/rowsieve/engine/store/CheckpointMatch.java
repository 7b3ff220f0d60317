package dev.rowsieve.engine.store;

import dev.rowsieve.engine.RowSource;
import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.engine.exec.Fold;
import dev.rowsieve.engine.exec.Workers;
import dev.rowsieve.engine.option.OptionSummary;
import dev.rowsieve.engine.refusal.StaleCheckpoint;
import dev.rowsieve.engine.spill.FigureTable;
import dev.rowsieve.engine.spill.Scratch;
import dev.rowsieve.engine.subspace.PassState;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Optional;
import java.util.zip.CRC32C;

/// Checks that a fit is the one that a checkpoint was saved from.
final class CheckpointMatch {
  private static final int PROBED_ROWS = 16;
  private static final int DIGEST_ROWS = 1 << 15;

  private CheckpointMatch() {}

  static void require(Checkpoint earlier, Checkpoint now) {
    Optional<String> change = OptionSummary.change(earlier.options(), now.options());
    if (change.isPresent()) {
      throw new RowsieveException(
          RowsieveException.Kind.OPTION,
          "the options have changed since the checkpoint: "
              + change.get()
              + ". Use the same options, or start afresh.",
          new StaleCheckpoint());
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
  static void require(PassState measured, Workers workers, FigureTable figures, Scratch scratch)
      throws IOException {
    long[] total = new long[1];
    Fold.Tasks<Long> digests =
        arena -> {
          FigureTable.Reader reader = figures.newReader(arena, DIGEST_ROWS);
          return (firstRow, count) -> reader.read(firstRow, count).digest(firstRow, count);
        };
    workers.fold(measured.rowsDone(), DIGEST_ROWS, Fold.of(digests, digest -> total[0] += digest));
    if (total[0] != measured.figureDigest()) {
      throw new RowsieveException(
          RowsieveException.Kind.INPUT,
          scratch.directory().toString(),
          "the checkpoint is damaged: its per-row figures fail their checksum. Start afresh.",
          new StaleCheckpoint());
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
          new StaleCheckpoint());
    }
  }
}
