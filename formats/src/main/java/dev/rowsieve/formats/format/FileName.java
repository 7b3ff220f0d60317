package dev.rowsieve.formats.format;

import dev.rowsieve.formats.bytes.ByteSource;
import dev.rowsieve.formats.codec.Compression;
import dev.rowsieve.formats.matrix.NumberType;
import java.nio.file.Path;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/// A file's name, split at the last dot. The extension is in lower case, and may be empty.
public record FileName(String stem, String extension) {
  public static FileName of(Path path) {
    return of(String.valueOf(path.getFileName()));
  }

  public static FileName of(String name) {
    int dot = name.lastIndexOf('.');
    return dot < 0
        ? new FileName(name, "")
        : new FileName(name.substring(0, dot), name.substring(dot + 1).toLowerCase(Locale.ROOT));
  }

  /// The name of a source, without an ending such as `.gz`.
  public static FileName uncompressed(ByteSource source) {
    FileName name = of(Path.of(source.name()));
    return Compression.EXTENSIONS.contains(name.extension) ? of(name.stem) : name;
  }

  /// The extension of a name as it is written, with any of compression, such as `.csv.gz`.
  public static String ending(String name) {
    FileName last = of(name);
    FileName first = Compression.EXTENSIONS.contains(last.extension) ? of(last.stem) : last;
    return name.substring(first.stem.length());
  }

  /// The type that an extension such as `f32` names, or null.
  public @Nullable NumberType numberType() {
    NumberType type = NumberType.named(extension);
    return type != null && type.shortLabel().equals(extension) ? type : null;
  }
}
