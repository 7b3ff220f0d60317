package dev.rowsieve.formats.io;

import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.engine.disk.Faults;

/// A file or a pipe, as far as reading a header and naming a fault needs it.
public interface Origin {
  /// Starts each message.
  String name();

  /// The bytes that [#newAccess] reaches: all of a file, and the head of a pipe.
  long size();

  ByteAccess newAccess();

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
}
