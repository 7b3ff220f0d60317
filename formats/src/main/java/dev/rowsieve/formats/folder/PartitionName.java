package dev.rowsieve.formats.folder;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// The name of a Hive partition's folder: `key=value`, both percent-encoded.
final class PartitionName {
  private static final String NULL = "__HIVE_DEFAULT_PARTITION__";

  private PartitionName() {}

  static boolean matches(String name) {
    return name.indexOf('=') > 0;
  }

  /// `keys`, and the one in `name` if that is a partition's.
  static Map<String, @Nullable String> added(Map<String, @Nullable String> keys, String name) {
    if (!matches(name)) {
      return keys;
    }
    int sign = name.indexOf('=');
    String value = decoded(name.substring(sign + 1));
    Map<String, @Nullable String> more = new LinkedHashMap<>(keys);
    more.put(decoded(name.substring(0, sign)), value.equals(NULL) ? null : value);
    return more;
  }

  /// Decodes as in the path of a URI, where a plus sign is no blank. A percent sign that starts no
  /// escape stays.
  static String decoded(String text) {
    byte[] bytes = text.getBytes(UTF_8);
    ByteArrayOutputStream plain = new ByteArrayOutputStream(bytes.length);
    for (int i = 0; i < bytes.length; ) {
      boolean isEscape =
          bytes[i] == '%'
              && i + 2 < bytes.length
              && HexFormat.isHexDigit(bytes[i + 1])
              && HexFormat.isHexDigit(bytes[i + 2]);
      plain.write(
          isEscape
              ? HexFormat.fromHexDigit(bytes[i + 1]) << 4 | HexFormat.fromHexDigit(bytes[i + 2])
              : bytes[i]);
      i += isEscape ? 3 : 1;
    }
    return plain.toString(UTF_8);
  }
}
