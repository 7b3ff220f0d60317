package dev.rowsieve.formats.sparse;

import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.formats.io.Origin;
import dev.rowsieve.formats.io.Pipeline;
import dev.rowsieve.formats.matrix.Reading;
import dev.rowsieve.formats.text.Chunk;
import dev.rowsieve.formats.text.Chunks;
import org.jspecify.annotations.Nullable;

/// Reads a text whose lines hold entries, on all threads.
///
/// @param start the position of the first such line
/// @param firstLine its number, from 1
record EntryText(Origin origin, int start, int firstLine, char comment, LineParser parser) {
  /// A chunk, and an entry for every four of its bytes.
  private static final long STAGE_BYTES = 8L * Chunks.CHUNK_BYTES;

  /// Reads the words of one line.
  @FunctionalInterface
  interface LineParser {
    /// `record` counts the lines with words that come before it in its chunk.
    void parse(Words words, int record, EntryList entries) throws Words.BadLine;
  }

  /// Takes the entries of one chunk after another.
  @FunctionalInterface
  interface Taker {
    /// `firstRecord` counts the lines with words that come before the chunk.
    void take(EntryList entries, long firstRecord);
  }

  /// Returns the number of lines with words.
  long read(Reading reading, Taker taker) {
    long records = 0;
    long line = firstLine;
    try (Chunks chunks = new Chunks(origin, start, Chunks.LINES);
        Pipeline<Stage> pipeline =
            new Pipeline<>(reading.threads(STAGE_BYTES), () -> new Stage(this, chunks))) {
      for (Stage stage = pipeline.next(); stage != null; stage = pipeline.next()) {
        reading.checkCancellation();
        line += stage.lines;
        if (stage.fault != null) {
          throw refusal(origin, line, stage.fault);
        }
        taker.take(stage.entries, records);
        records += stage.records;
      }
    }
    return records;
  }

  static RowsieveException refusal(Origin origin, long line, Words.BadLine fault) {
    return origin.refusal(
        "in line "
            + line
            + ", "
            + fault.getMessage()
            + ". Mend the line, or write the file again.");
  }

  private static final class Stage implements Pipeline.Stage {
    final EntryList entries = new EntryList();
    int records;

    /// All of the chunk's, or those before the fault.
    int lines;

    Words.@Nullable BadLine fault;
    private final EntryText text;
    private final Chunks chunks;
    private final Chunk chunk = new Chunk();

    Stage(EntryText text, Chunks chunks) {
      this.text = text;
      this.chunks = chunks;
    }

    @Override
    public boolean load() {
      return chunks.next(chunk);
    }

    @Override
    public void decode() {
      Words words = new Words(chunk, text.comment);
      entries.size = 0;
      try {
        for (records = 0; words.findLine(); records++) {
          text.parser.parse(words, records, entries);
          words.endLine();
        }
      } catch (Words.BadLine e) {
        fault = e;
      }
      lines = words.line();
    }
  }
}
