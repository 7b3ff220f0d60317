package dev.rowsieve.formats.bytes;

import dev.rowsieve.engine.RowsieveException;

/// An input that messages can name, whether rowsieve or Spark reads it.
public interface NamedSource {
  /// The name with which every message about this input starts.
  String name();

  /// The content cannot be used. `finding` gives the cause and the way out.
  default RowsieveException refusal(String finding) {
    return new RowsieveException(RowsieveException.Kind.INPUT, name(), finding, null);
  }

  /// An option does not suit this input. `finding` gives the cause and the way out.
  default RowsieveException wrongOption(String finding) {
    return new RowsieveException(RowsieveException.Kind.OPTION, name(), finding, null);
  }
}
