package dev.rowsieve.formats.text;

import dev.rowsieve.formats.bytes.ByteSource;
import dev.rowsieve.formats.matrix.DecodePipeline;
import dev.rowsieve.formats.matrix.ReadContext;
import dev.rowsieve.formats.matrix.RowFeed;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.function.Function;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/// The rows of a text, parsed on all threads.
public final class TextFeed implements RowFeed {
  private static final long PIECE_BYTES =
      2L * TextChunker.CHUNK_BYTES
          + (long) ChunkParser.MOST_VALUES * (Double.BYTES + 2 * Integer.BYTES);

  /// Where the rows of a text are, and how they are parsed.
  ///
  /// @param start the position of the first row
  /// @param firstLine the number of its line, from 1
  /// @param cellCount the cells and values of a record, for each of which a parser keeps some bytes
  /// @param idCount the cells of a record that are ids
  public record RowSyntax(
      int start,
      int firstLine,
      int columnCount,
      int cellCount,
      int idCount,
      TextChunker.Cutter cutter,
      Function<TextChunker, ChunkParser> parsers) {}

  private final ByteSource source;
  private final ReadContext context;
  private final int columnCount;
  private final LongConsumer atEnd;
  private final TextChunker chunks;
  private final DecodePipeline<ChunkParser> pipeline;
  private final LineFlaws flaws = new LineFlaws();
  private final ClosingRows rows = new ClosingRows(flaws);
  private @Nullable ChunkParser parser;
  private ClosingRows.@Nullable RowRun run;
  private int rowsTaken;
  private long rowCount;
  private long line;
  private boolean ended;

  /// `atEnd` is given the number of rows, and may refuse it.
  public TextFeed(ByteSource source, RowSyntax syntax, ReadContext context, LongConsumer atEnd) {
    this.source = source;
    this.context = context;
    this.atEnd = atEnd;
    columnCount = syntax.columnCount();
    line = syntax.firstLine();
    chunks =
        new TextChunker(
            source,
            syntax.start(),
            syntax.cutter(),
            LineMemory.ofCells(syntax.cellCount(), syntax.idCount()),
            context.resources());
    pipeline =
        new DecodePipeline<>(
            context.threads(PIECE_BYTES + 64L * syntax.cellCount()),
            () -> syntax.parsers().apply(chunks));
  }

  @Override
  public int columnCount() {
    return columnCount;
  }

  @Override
  public int read(int maxRows, MemorySegment target) {
    if (run == null || rowsTaken == run.count()) {
      run = nextRun();
      rowsTaken = 0;
      if (run == null) {
        return 0;
      }
      run.ids().forEach(context.ids());
    }
    int count = Math.min(maxRows, run.count() - rowsTaken);
    MemorySegment.copy(
        run.values(),
        rowsTaken * columnCount,
        target,
        ValueLayout.JAVA_DOUBLE_UNALIGNED,
        0,
        count * columnCount);
    rowsTaken += count;
    return count;
  }

  /// The next rows, which are valid until the next call, or null at the end.
  ClosingRows.@Nullable RowRun nextRun() {
    ClosingRows.RowRun next = rows.poll();
    for (; next == null && !ended; next = rows.poll()) {
      advance();
    }
    return next;
  }

  private void advance() {
    context.checkCancellation();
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
      atEnd.accept(rowCount);
      rows.end();
      flaws
          .findings()
          .forEach(finding -> context.warnings().accept(source.name() + ": " + finding));
    } else if (parser.fault != null) {
      ChunkParser.Fault fault = parser.fault;
      throw source.refusal(fault.before() + (line + fault.line()) + fault.after());
    } else {
      rowCount += parser.rowCount;
      rows.add(parser, line);
    }
  }

  @Override
  public void close() {
    try (chunks) {
      pipeline.close();
    }
  }
}
