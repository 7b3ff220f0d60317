package dev.rowsieve.formats.format;

import dev.rowsieve.formats.bytes.ByteSource;
import dev.rowsieve.formats.copy.RowCopy;
import dev.rowsieve.formats.matrix.StoredMatrix;
import java.util.List;

/// A file format that can be read. Each is one subclass, and one line in `InputFormats.ALL`.
///
/// Every run creates all formats, so a subclass must leave costly set-up to [#open].
public abstract class InputFormat {
  /// How sure a format is that an input is its own.
  public enum Evidence {
    NONE,
    /// The input could be read this way, as any text could be CSV. This counts only if no format is
    /// certain.
    PLAUSIBLE,
    CERTAIN
  }

  /// The options that only some formats take. The others refuse them.
  public enum OptionGroup {
    SELECT,
    ID,
    COLUMNS,
    DTYPE_AND_OFFSET,
    CSV
  }

  private final String name;
  private final List<OptionGroup> options;

  /// `name` is the value of `--input-format`. Checkpoints store a digest of it.
  protected InputFormat(String name, OptionGroup... options) {
    this.name = name;
    this.options = List.of(options);
  }

  public final String name() {
    return name;
  }

  public final boolean takes(OptionGroup group) {
    return options.contains(group);
  }

  public abstract Evidence recognise(InputHead head);

  /// Reads and checks the metadata, but no rows. `source` is already decompressed.
  public abstract StoredMatrix open(ByteSource source, InputOptions options);

  /// Prepares to copy chosen rows of a file that [#open] accepts with the same arguments. It reads
  /// no rows, and refuses whatever cannot be written back.
  public RowCopy copy(ByteSource source, InputOptions options) {
    throw source.refusal(name + " files cannot be written back. Use convert to get one that can.");
  }

  protected static Evidence certainIf(boolean matches) {
    return matches ? Evidence.CERTAIN : Evidence.NONE;
  }

  protected static Evidence plausibleIf(boolean matches) {
    return matches ? Evidence.PLAUSIBLE : Evidence.NONE;
  }
}
