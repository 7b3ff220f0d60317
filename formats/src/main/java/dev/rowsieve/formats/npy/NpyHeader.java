package dev.rowsieve.formats.npy;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.engine.refusal.OptionNames;
import dev.rowsieve.formats.bytes.ByteSource;
import dev.rowsieve.formats.matrix.NumberType;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/// The header of NumPy's .npy format.
///
/// ```text
/// \x93NUMPY  major  minor  length  {'descr': '<f4', 'fortran_order': False, 'shape': (3, 2), }\n
/// 6 bytes    1      1      2 or 4  `length` bytes, padded with spaces
/// ```
///
/// The length is little-endian, and takes 2 bytes in version 1 and 4 in versions 2 and 3.
///
/// @param dataStart the position of the first value
record NpyHeader(String descr, boolean fortranOrder, List<Long> shape, long dataStart) {

  static final String MAGIC = "\u0093NUMPY";

  /// Stands for the `descr` of a structured array.
  static final String NAMED_FIELDS = "named fields";

  private static final String OBJECTS = "|O";
  private static final int LONGEST_PREFIX = 12;
  private static final int LONGEST_TEXT = 1 << 20;
  private static final int ALIGNMENT = 64;

  /// It takes the last such key, since a named field before it may be called `shape` too.
  private static final Pattern FIRST_SIZE =
      Pattern.compile("(?s).*['\"]shape['\"]\\s*:\\s*\\(\\s*\\+?(\\d+).*");

  /// A version 1 header for values in C order and native byte order.
  static byte[] encode(NumberType type, long... shape) {
    char order = ByteOrder.nativeOrder().equals(ByteOrder.LITTLE_ENDIAN) ? '<' : '>';
    StringBuilder text = new StringBuilder("{'descr': '");
    text.append(type.bytes() == 1 ? '|' : order).append(type.kind()).append(type.bytes());
    text.append("', 'fortran_order': False, 'shape': (");
    for (int i = 0; i < shape.length; i++) {
      text.append(i == 0 ? "" : ", ").append(shape[i]);
    }
    text.append(shape.length == 1 ? ",), }" : "), }");
    int prefix = MAGIC.length() + 2 + Short.BYTES;
    text.repeat(' ', Math.floorMod(-(prefix + text.length() + 1), ALIGNMENT)).append('\n');
    ByteBuffer bytes = ByteBuffer.allocate(prefix + text.length()).order(ByteOrder.LITTLE_ENDIAN);
    bytes.put(MAGIC.getBytes(ISO_8859_1)).put((byte) 1).put((byte) 0);
    return bytes.putShort((short) text.length()).put(text.toString().getBytes(ISO_8859_1)).array();
  }

  static NpyHeader read(ByteSource file) {
    byte[] prefix = file.head(LONGEST_PREFIX);
    if (prefix.length < LONGEST_PREFIX) {
      throw cutShort(file);
    }
    if (!new String(prefix, ISO_8859_1).startsWith(MAGIC)) {
      throw file.refusal(OptionNames.spell("this is not a .npy file. Leave out `inputFormat`."));
    }
    ByteBuffer fields = ByteBuffer.wrap(prefix).order(ByteOrder.LITTLE_ENDIAN);
    int version = Byte.toUnsignedInt(fields.position(MAGIC.length()).get());
    if (version < 1 || version > 3 || fields.get() != 0) {
      throw file.refusal("the .npy version is not 1.0, 2.0 or 3.0. Save it again with numpy.save.");
    }
    long length = version == 1 ? fields.getChar() : Integer.toUnsignedLong(fields.getInt());
    long dataStart = fields.position() + length;

    if (length > LONGEST_TEXT) {
      throw damaged(file, "it is longer than 1 MiB");
    }
    byte[] head = file.head((int) dataStart);
    if (head.length < dataStart) {
      throw cutShort(file);
    }
    String text = new String(head, fields.position(), (int) length, ISO_8859_1);
    return parse(file, text.replace('"', '\''), dataStart);
  }

  private static NpyHeader parse(ByteSource file, String text, long dataStart) {
    String descr = valueOf(file, text, "descr");
    String keys = text;
    if (descr.startsWith("[")) {
      // The names of its fields could pass for keys.
      int fields = text.length() - descr.length();
      keys = text.substring(0, fields) + text.substring(Math.max(fields, text.lastIndexOf(']')));
      descr = descr.contains("'" + OBJECTS + "'") ? OBJECTS : NAMED_FIELDS;
    } else {
      descr = enclosed(file, descr, '\'', '\'');
    }
    String fortran = valueOf(file, keys, "fortran_order");
    if (!fortran.startsWith("True") && !fortran.startsWith("False")) {
      throw damaged(file, "fortran_order is neither True nor False");
    }
    List<Long> shape = shapeOf(file, enclosed(file, valueOf(file, keys, "shape"), '(', ')'));
    return new NpyHeader(descr, fortran.startsWith("True"), shape, dataStart);
  }

  /// The bytes of this header in `file`, with the first size changed to one that is no larger.
  /// Padding keeps the values where they were.
  byte[] withRowCount(ByteSource file, long rowCount) {
    String text = new String(file.head((int) dataStart), ISO_8859_1);
    Matcher size = FIRST_SIZE.matcher(text);
    if (!size.matches()) {
      throw damaged(file, "the shape is not a tuple of whole numbers");
    }
    StringBuilder changed = new StringBuilder(text);
    changed.replace(size.start(1), size.end(1), Long.toString(rowCount));
    int padding = text.length() - changed.length();
    changed.insert(changed.length() - (text.endsWith("\n") ? 1 : 0), " ".repeat(padding));
    return changed.toString().getBytes(ISO_8859_1);
  }

  /// The values in one row: the product of all sizes but the first.
  long rowLength() {
    return shape.stream().skip(1).reduce(1L, (a, b) -> a * b);
  }

  /// Whether the data is a pickle, as it is if any field holds Python objects.
  boolean isPickled() {
    return descr.startsWith(OBJECTS);
  }

  ByteOrder order() {
    return descr.startsWith("<")
        ? ByteOrder.LITTLE_ENDIAN
        : descr.startsWith(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.nativeOrder();
  }

  /// Null unless the values are numbers that can be read.
  @Nullable NumberType type() {
    return descr.length() == 3 && "<>|=".indexOf(descr.charAt(0)) >= 0
        ? NumberType.find(descr.charAt(1), descr.charAt(2) - '0')
        : null;
  }

  private static List<Long> shapeOf(ByteSource file, String tuple) {
    List<Long> shape = new ArrayList<>();
    String[] items = tuple.split(",", -1);
    for (int i = 0; i < items.length; i++) {
      if (i == items.length - 1 && items[i].isBlank()) {
        break;
      }
      try {
        // Python 2 wrote long integers as 3L.
        shape.add(Long.parseLong(items[i].replace('L', ' ').strip()));
      } catch (NumberFormatException e) {
        throw damaged(file, "the shape is not a tuple of whole numbers");
      }
      if (shape.getLast() < 0) {
        throw damaged(file, "the shape has a negative size");
      }
    }
    return shape;
  }

  /// The rest of `text`, from the value of `key` on.
  private static String valueOf(ByteSource file, String text, String key) {
    int at = text.indexOf("'" + key + "'");
    int colon = at < 0 ? -1 : text.indexOf(':', at);
    if (colon < 0) {
      throw damaged(file, "it has no " + key);
    }
    return text.substring(colon + 1).stripLeading();
  }

  private static String enclosed(ByteSource file, String text, char open, char close) {
    int end = text.indexOf(close, 1);
    if (end < 0 || text.charAt(0) != open) {
      throw damaged(file, "a value is not enclosed in " + open + close);
    }
    return text.substring(1, end);
  }

  private static RowsieveException cutShort(ByteSource file) {
    return file.refusal("the file is truncated inside its .npy header. Copy or save it again.");
  }

  private static RowsieveException damaged(ByteSource file, String finding) {
    return file.refusal("the .npy header is damaged: " + finding + ". Copy or save it again.");
  }
}
