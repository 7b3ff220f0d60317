package dev.rowsieve.formats.zarr;

import static java.nio.charset.StandardCharsets.UTF_32BE;
import static java.nio.charset.StandardCharsets.UTF_32LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rowsieve.formats.codec.ChunkCodec;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.store.ElementType;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// A `.zarray`, whose types are NumPy's and whose codecs are those of numcodecs.
record ArrayMetadata2(Metadata json) implements ArrayMetadata {
  private static final Pattern DTYPE = Pattern.compile("([<>|])([a-zA-Z])([1-9]\\d{0,5})(\\[.*])?");
  private static final int LARGEST_RECORD = 16 << 20;

  @Override
  public ElementType type() {
    return isListed() ? new ElementType.ListedText() : type(json.get("dtype"));
  }

  private boolean isListed() {
    List<Metadata> filters = json.extensions("filters");
    return "|O".equals(json.get("dtype"))
        && !filters.isEmpty()
        && ZarrCodecs.listsTexts(filters.getFirst().text("id"));
  }

  private ElementType type(@Nullable Object dtype) {
    if (dtype instanceof List<?> fields) {
      return record(fields);
    }
    if (!(dtype instanceof String name)) {
      throw json.invalid("dtype");
    }
    Matcher parts = DTYPE.matcher(name);
    if (!parts.matches()) {
      return new ElementType.Other(
          name.equals("|O") ? "Python objects" : "type " + name, Long.BYTES);
    }
    boolean isBig = parts.group(1).equals(">");
    char kind = parts.group(2).charAt(0);
    int size = Integer.parseInt(parts.group(3));
    NumberType number = NumberType.find(kind, size);
    if (number != null) {
      return new ElementType.Numbers(
          number, isBig ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    }
    return switch (kind) {
      case 'S' -> new ElementType.FixedText(size, UTF_8);
      case 'U' -> new ElementType.FixedText(Integer.BYTES * size, isBig ? UTF_32BE : UTF_32LE);
      default -> new ElementType.Other("type " + name, size);
    };
  }

  /// Each field is a name, a type and perhaps a shape. They adjoin.
  private ElementType record(List<?> described) {
    List<ElementType.Field> fields = new ArrayList<>();
    double bytes = 0;
    for (Object each : described) {
      if (!(each instanceof List<?> parts) || parts.size() < 2) {
        throw json.invalid("dtype");
      }
      ElementType type = type(parts.get(1));
      List<Long> shape = parts.size() > 2 ? json.sizesOf(parts.get(2), "dtype") : List.of();
      fields.add(new ElementType.Field(String.valueOf(parts.getFirst()), (int) bytes, type, shape));
      bytes += shape.stream().mapToDouble(size -> size).reduce(type.bytes(), (a, b) -> a * b);
    }
    return bytes >= 1 && bytes <= LARGEST_RECORD
        ? new ElementType.Fields((int) bytes, fields)
        : new ElementType.Other("empty or huge records", 1);
  }

  @Override
  public Storage storage() {
    List<Metadata> steps = new ArrayList<>(json.extensions("filters"));
    if (isListed()) {
      steps.removeFirst();
    }
    if (json.get("compressor") != null) {
      steps.add(json.object("compressor"));
    }
    List<ChunkCodec> codecs =
        steps.stream().map(step -> ZarrCodecs.named(step.text("id"), step)).toList();
    List<Long> shape = json.sizes("chunks");
    int last = shape.size() - 1;
    boolean byColumn = json.choice("order", "C", "F").equals("F");
    return new Storage(
        shape,
        IntStream.rangeClosed(0, last).map(axis -> byColumn ? last - axis : axis).toArray(),
        codecs,
        new KeyEncoding("", json.choice("dimension_separator", ".", "/")),
        null);
  }
}
