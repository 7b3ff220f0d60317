package dev.rowsieve.formats.copy;

import dev.rowsieve.formats.bytes.NamedSource;
import dev.rowsieve.formats.matrix.ReadContext;
import java.io.IOException;
import java.io.OutputStream;
import java.util.function.LongConsumer;

/// Writes a file again with only some of its rows, and with everything else that it holds. It holds
/// nothing that must be closed, and may write any number of copies, one after another.
@FunctionalInterface
public interface RowCopy {
  /// Writes the whole of a new file, which is valid even if no row is chosen.
  ///
  /// @param out is buffered, and is closed by the caller. An `IOException` means that it has failed
  /// @param context gives the threads, the memory, temporary files and cancellation
  /// @param passed takes the number of rows that have been gone through, now and then
  void write(RowChoice rows, OutputStream out, ReadContext context, LongConsumer passed)
      throws IOException;

  /// Whether [#write] applies the [RowChoice#edits].
  default boolean takesEdits() {
    return false;
  }

  /// `copy`, which says whether it [#takesEdits].
  static RowCopy takingEdits(boolean takesEdits, RowCopy copy) {
    return new RowCopy() {
      @Override
      public void write(RowChoice rows, OutputStream out, ReadContext context, LongConsumer passed)
          throws IOException {
        copy.write(rows, out, context, passed);
      }

      @Override
      public boolean takesEdits() {
        return takesEdits;
      }
    };
  }

  /// A copy calls this with the rows that it met, since one more or fewer would shift the flags.
  static void requireRowCount(NamedSource source, RowChoice rows, long found) {
    if (found != rows.rowCount()) {
      throw source.refusal(
          "the file has "
              + (found > rows.rowCount() ? "more" : "fewer")
              + " rows than the "
              + rows.rowCount()
              + " that were judged. Fit it again.");
    }
  }
}
