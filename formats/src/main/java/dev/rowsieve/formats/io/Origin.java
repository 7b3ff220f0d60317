package dev.rowsieve.formats.io;

import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.engine.disk.Faults;

/// Where the bytes of one input come from: a file, a pipe, or what is packed in either.
public interface Origin {
  /// The most that is read in one piece for a header or a line.
  int LONGEST_HEAD = 64 << 20;

  /// Starts each message.
  String name();

  /// The first `length` bytes, or all if there are fewer. Call it before [#stream].
  byte[] head(int length);

  /// Whether a reader must never wait for more bytes than it needs.
  default boolean isLive() {
    return false;
  }

  /// As [#head], but of a live origin only what has arrived, which is at least `least` bytes if
  /// there are that many.
  default byte[] glimpse(int least, int most) {
    return head(most);
  }

  /// All the bytes, from the first. A pipe gives them once.
  ByteStream stream();

  /// A bound on the number of bytes, for refusing a header that claims more.
  default long mostBytes() {
    return Long.MAX_VALUE;
  }

  /// The content cannot be used. `finding` gives the cause and the way out.
  default RowsieveException refusal(String finding) {
    return new RowsieveException(RowsieveException.Kind.INPUT, name(), finding, null);
  }

  /// An option does not suit this input. `finding` gives the cause and the way out.
  default RowsieveException wrongOption(String finding) {
    return new RowsieveException(RowsieveException.Kind.OPTION, name(), finding, null);
  }

  default RowsieveException readFault(Throwable cause) {
    return new RowsieveException(
        RowsieveException.Kind.RESOURCE,
        name(),
        "reading failed (" + Faults.reason(cause) + "). Check the device and run again.",
        cause);
  }

  /// This origin as a file, for a `format` that cannot be read from front to back.
  default InputFile asFile(String format) {
    throw refusal(
        format + " cannot be read from a pipe or a compressed file. Name the plain file.");
  }
}
