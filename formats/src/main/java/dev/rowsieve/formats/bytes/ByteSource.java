package dev.rowsieve.formats.bytes;

import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.engine.disk.Faults;
import java.util.Arrays;

/// The bytes of one input: a file, a pipe, or the decompressed content of either. Every source can
/// be read from front to back. Only a [FileSource] can also be read by position.
public interface ByteSource extends NamedSource {
  /// The most that is read in one piece for a header or a line.
  int LONGEST_HEAD = 64 << 20;

  /// The first `length` bytes, or all if there are fewer. Call it before [#stream].
  byte[] head(int length);

  /// The bytes from `position` on, or fewer at the end, for a look far ahead. Unlike [#head], it
  /// holds little in memory. Call it before [#stream].
  default byte[] peek(int position, int length) {
    byte[] head = head(position + length);
    return Arrays.copyOfRange(head, Math.min(position, head.length), head.length);
  }

  /// Whether a reader must never wait for more bytes than it needs.
  default boolean isLive() {
    return false;
  }

  /// Like [#head], but a live source returns only what has arrived. It waits for `least` bytes,
  /// unless it ends before.
  default byte[] glimpse(int least, int most) {
    return head(most);
  }

  /// Opens all the bytes, from the first. On a pipe, it can be called only once.
  ByteStream stream();

  /// A bound on the number of bytes, for refusing a header that claims more.
  default long mostBytes() {
    return Long.MAX_VALUE;
  }

  default RowsieveException readFault(Throwable cause) {
    return new RowsieveException(
        RowsieveException.Kind.RESOURCE,
        name(),
        "reading failed (" + Faults.reason(cause) + "). Check the device and run again.",
        cause);
  }

  /// Returns this source as a file, for a `format` that cannot be read from front to back.
  default FileSource asFile(String format) {
    throw refusal(
        format + " cannot be read from a pipe or a compressed file. Name the plain file.");
  }
}
