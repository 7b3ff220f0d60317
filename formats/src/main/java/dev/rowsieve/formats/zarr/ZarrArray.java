package dev.rowsieve.formats.zarr;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rowsieve.formats.store.Attributes;
import dev.rowsieve.formats.store.ChunkLayout;
import dev.rowsieve.formats.store.ChunkedArray;
import dev.rowsieve.formats.store.ElementType;
import dev.rowsieve.formats.store.StoreArray;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Supplier;

/// An array of a Zarr store.
final class ZarrArray implements StoreArray {
  private static final String FILL = "fill_value";
  private static final String MISSING = "_FillValue";

  private final ZarrStore store;
  private final String path;
  private final Attributes stored;
  private final ArrayMetadata metadata;
  private final Metadata json;
  private final List<Long> shape;
  private final ElementType type;

  ZarrArray(ZarrStore store, String path, Attributes stored, ArrayMetadata metadata) {
    this.store = store;
    this.path = path;
    this.stored = stored;
    this.metadata = metadata;
    json = metadata.json();
    shape = json.sizes("shape");
    type = metadata.type();
  }

  @Override
  public String path() {
    return path;
  }

  @Override
  public List<Long> shape() {
    return shape;
  }

  @Override
  public ElementType type() {
    return type;
  }

  @Override
  public Attributes attributes() {
    return name -> name.equals(MISSING) ? missingValue() : stored.values(name);
  }

  /// xarray keeps NetCDF's `_FillValue` as the fill value in version 2. In version 3 it is an
  /// attribute, which for floats is a little-endian double in base 64.
  private List<?> missingValue() {
    String encoded = stored.text(MISSING);
    if (encoded != null && encoded.matches("[A-Za-z0-9+/]{11}=")) {
      return List.of(ByteBuffer.wrap(base64(encoded)).order(ByteOrder.LITTLE_ENDIAN).getDouble());
    }
    boolean isFill =
        metadata instanceof ArrayMetadata2
            && stored.has("_ARRAY_DIMENSIONS")
            && !stored.has(MISSING)
            && json.get(FILL) != null;
    return isFill && type instanceof ElementType.Numbers numbers
        ? List.of(numbers.read(fill(), 0))
        : stored.values(MISSING);
  }

  @Override
  public ChunkedArray open() {
    if (shape.isEmpty()) {
      throw json.invalid("shape");
    }
    ArrayMetadata.Storage storage = metadata.storage();
    String prefix = ZarrStore.prefix(path);
    Supplier<ZarrKeys> opener = store.opener();
    return new ChunkedArray(
        store.source(),
        path,
        shape,
        type,
        ChunkLayout.of(store.source(), this, storage.shape(), storage.order()),
        fill(),
        () -> new ZarrChunks(store.source(), opener.get(), prefix, storage),
        OptionalLong.empty());
  }

  /// Zeros if there is none.
  private byte[] fill() {
    Object value = json.get(FILL);
    if (type instanceof ElementType.Numbers numbers && value != null) {
      return number(numbers, value);
    }
    if (!(value instanceof String text)) {
      return new byte[type.bytes()];
    }
    return switch (type) {
      case ElementType.ListedText _ -> text.getBytes(UTF_8);
      case ElementType.FixedText(int bytes, var charset) when !charset.equals(UTF_8) ->
          Arrays.copyOf(text.getBytes(charset), bytes);
      default -> Arrays.copyOf(base64(text), type.bytes());
    };
  }

  private byte[] base64(String text) {
    try {
      return Base64.getDecoder().decode(text);
    } catch (IllegalArgumentException e) {
      throw json.invalid(FILL);
    }
  }

  private byte[] number(ElementType.Numbers numbers, Object value) {
    byte[] bytes = new byte[numbers.bytes()];
    if (value instanceof String bits && bits.matches("0x\\p{XDigit}{" + 2 * bytes.length + "}")) {
      byte[] bigEndian = HexFormat.of().parseHex(bits.substring(2));
      bytes = new ElementType.Numbers(numbers.type(), ByteOrder.BIG_ENDIAN).reordered(bigEndian);
    } else if (value instanceof Number whole && numbers.type().exceedsFloats()) {
      ByteBuffer.wrap(bytes).order(ByteOrder.nativeOrder()).putLong(whole.longValue());
    } else {
      double number =
          switch (value) {
            case Number given -> given.doubleValue();
            case Boolean truth -> truth ? 1 : 0;
            case String word when word.matches("NaN|-?Infinity") -> Double.parseDouble(word);
            default -> throw json.invalid(FILL);
          };
      numbers.type().set(MemorySegment.ofArray(bytes), 0, number);
    }
    return numbers.reordered(bytes);
  }
}
