package dev.rowsieve.formats.csv;

import dev.rowsieve.formats.io.Origin;
import dev.rowsieve.formats.io.Pipeline;
import dev.rowsieve.formats.matrix.Feed;
import dev.rowsieve.formats.matrix.Reading;
import dev.rowsieve.formats.text.Chunks;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import org.jspecify.annotations.Nullable;

/// The rows of a text table, parsed on all threads.
final class CsvFeed implements Feed {
  private static final long STAGE_BYTES =
      2L * Chunks.CHUNK_BYTES + (long) RowParser.MOST_VALUES * Double.BYTES;

  private final Origin origin;
  private final Reading reading;
  private final int columnCount;
  private final Chunks chunks;
  private final Pipeline<RowParser> pipeline;
  private final Flaws flaws = new Flaws();
  private @Nullable RowParser parser;
  private int rowsTaken;
  private long line;
  private boolean ended;

  CsvFeed(Origin origin, Dialect dialect, Reading reading) {
    this.origin = origin;
    this.reading = reading;
    columnCount = dialect.choice().values().size();
    line = dialect.firstLine();
    chunks = new Chunks(origin, dialect.start(), Cells.cutter(dialect.delimiter()));
    pipeline =
        new Pipeline<>(
            reading.threads(STAGE_BYTES + 64L * dialect.width()),
            () -> new RowParser(dialect, chunks));
  }

  @Override
  public int columnCount() {
    return columnCount;
  }

  @Override
  public int read(int maxRows, MemorySegment target) {
    while (!ended && (parser == null || rowsTaken == parser.rowCount)) {
      advance();
    }
    if (parser == null) {
      return 0;
    }
    int count = Math.min(maxRows, parser.rowCount - rowsTaken);
    MemorySegment.copy(
        parser.values,
        rowsTaken * columnCount,
        target,
        ValueLayout.JAVA_DOUBLE_UNALIGNED,
        0,
        count * columnCount);
    rowsTaken += count;
    return count;
  }

  private void advance() {
    reading.checkCancellation();
    rowsTaken = 0;
    if (parser != null && parser.hasMore()) {
      parser.decode();
    } else {
      if (parser != null) {
        flaws.addAll(parser.flaws, line);
        line += parser.lineCount();
      }
      parser = pipeline.next();
    }
    if (parser == null) {
      ended = true;
      flaws
          .findings()
          .forEach(finding -> reading.warnings().accept(origin.name() + ": " + finding));
    } else if (parser.strayQuoteLine >= 0) {
      throw origin.refusal(
          "a quote in line "
              + (line + parser.strayQuoteLine)
              + " is not closed at the end of its cell, so it would swallow rows. Close it, or remove it.");
    } else {
      parser.ids.forEach(reading.ids());
    }
  }

  @Override
  public void close() {
    try (chunks) {
      pipeline.close();
    }
  }
}
