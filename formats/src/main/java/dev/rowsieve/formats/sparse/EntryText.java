package dev.rowsieve.formats.sparse;

import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.formats.bytes.ByteSource;
import dev.rowsieve.formats.copy.CopyProgress;
import dev.rowsieve.formats.format.MissingValues;
import dev.rowsieve.formats.matrix.DecodePipeline;
import dev.rowsieve.formats.matrix.ReadContext;
import dev.rowsieve.formats.text.LineMemory;
import dev.rowsieve.formats.text.TextChunk;
import dev.rowsieve.formats.text.TextChunker;
import dev.rowsieve.formats.text.TextCopier;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/// Reads a text whose lines hold entries, on all threads.
///
/// @param start the position of the first such line
/// @param firstLine its number, from 1
record EntryText(
    ByteSource source,
    int start,
    int firstLine,
    char comment,
    MissingValues missing,
    LineParser parser) {
  /// A piece holds a chunk of text, and at most one entry for every four of its bytes.
  private static final long PIECE_BYTES = 8L * TextChunker.CHUNK_BYTES;

  /// Reads the words of one line.
  @FunctionalInterface
  interface LineParser {
    /// `record` counts the lines with words that come before it in its chunk.
    void parse(WordScanner words, int record, EntryList entries) throws WordScanner.BadLine;
  }

  /// Takes the entries of one chunk after another.
  @FunctionalInterface
  interface EntryConsumer {
    /// `firstRecord` counts the lines with words that come before the chunk.
    void take(EntryList entries, long firstRecord);
  }

  /// Takes one line with words after another, for a copy.
  @FunctionalInterface
  interface LineVisitor {
    /// `words` stands at the line's first word, and must be moved past its end.
    ///
    /// @param record counts the lines with words that come before it
    void visit(TextChunk chunk, WordScanner words, long record)
        throws IOException, WordScanner.BadLine;
  }

  /// Visits the lines that [#read] parses, on this thread, and returns their number. `copier` keeps
  /// up with them, and `progress` counts them.
  long copy(TextCopier copier, CopyProgress progress, LineVisitor visitor) throws IOException {
    long records = 0;
    long line = firstLine;
    TextChunk chunk = new TextChunk();
    try (TextChunker chunks = chunks(copier.context())) {
      while (chunks.next(chunk)) {
        WordScanner words = new WordScanner(chunk, comment, missing);
        long before = records;
        try {
          while (words.findLine()) {
            visitor.visit(chunk, words, records++);
          }
        } catch (WordScanner.BadLine e) {
          throw refusal(source, line + words.line(), e);
        }
        line += words.line();
        copier.keepUpTo(chunk.position(chunk.length()));
        progress.advance(records - before);
      }
    }
    return records;
  }

  /// Returns the number of lines with words.
  long read(ReadContext context, EntryConsumer consumer) {
    long records = 0;
    long line = firstLine;
    try (TextChunker chunks = chunks(context);
        DecodePipeline<EntryPiece> pipeline =
            new DecodePipeline<>(
                context.threads(PIECE_BYTES), () -> new EntryPiece(this, chunks))) {
      for (EntryPiece piece = pipeline.next(); piece != null; piece = pipeline.next()) {
        context.checkCancellation();
        line += piece.lines;
        if (piece.fault != null) {
          throw refusal(source, line, piece.fault);
        }
        consumer.take(piece.entries, records);
        records += piece.records;
      }
    }
    return records;
  }

  private TextChunker chunks(ReadContext context) {
    return new TextChunker(
        source, start, TextChunker.LINES, LineMemory.OF_ENTRIES, context.resources());
  }

  static RowsieveException refusal(ByteSource source, long line, WordScanner.BadLine fault) {
    return source.refusal(
        "in line "
            + line
            + ", "
            + fault.getMessage()
            + ". Mend the line, or write the file again.");
  }

  private static final class EntryPiece implements DecodePipeline.Piece {
    final EntryList entries = new EntryList();
    int records;

    /// The number of lines in the chunk, or of those before the fault.
    int lines;

    WordScanner.@Nullable BadLine fault;
    private final EntryText text;
    private final TextChunker chunks;
    private final TextChunk chunk = new TextChunk();

    EntryPiece(EntryText text, TextChunker chunks) {
      this.text = text;
      this.chunks = chunks;
    }

    @Override
    public boolean load() {
      return chunks.next(chunk);
    }

    @Override
    public boolean isOutsized() {
      return chunk.hasLongLine();
    }

    @Override
    public void decode() {
      WordScanner words = new WordScanner(chunk, text.comment, text.missing);
      entries.size = 0;
      try {
        for (records = 0; words.findLine(); records++) {
          text.parser.parse(words, records, entries);
          words.endLine();
        }
      } catch (WordScanner.BadLine e) {
        fault = e;
      }
      lines = words.line();
    }
  }
}
