package dev.rowsieve.formats.zarr;

import static java.nio.charset.StandardCharsets.UTF_32BE;
import static java.nio.charset.StandardCharsets.UTF_32LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rowsieve.formats.codec.ChunkCodec;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.store.ElementType;
import dev.rowsieve.formats.table.Quoted;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/// The `zarr.json` of an array. Its codecs are transpositions, then one that makes bytes, then
/// those that encode bytes. In a sharded array, the one codec holds such a list for the inner
/// chunks.
record ArrayMetadata3(Metadata json) implements ArrayMetadata {
  private static final String SHARDING = "sharding_indexed";
  private static final int MOST_INNER_CHUNKS = 1 << 18;
  private static final int LONGEST_TEXT = 16 << 20;

  @Override
  public ElementType type() {
    Metadata described = json.extension(json.get("data_type"), "data_type");
    String name = described.text("name");
    ByteOrder order = byteOrder(chunkCodecs());
    NumberType number = NumberType.named(name);
    if (number != null) {
      return new ElementType.Numbers(number, order);
    }
    return switch (name) {
      case "string", "bytes", "variable_length_bytes" -> new ElementType.ListedText();
      case "null_terminated_bytes" -> new ElementType.FixedText(textBytes(described), UTF_8);
      case "fixed_length_utf32" ->
          new ElementType.FixedText(
              textBytes(described), order.equals(ByteOrder.BIG_ENDIAN) ? UTF_32BE : UTF_32LE);
      default -> new ElementType.Other(name, 1);
    };
  }

  private int textBytes(Metadata type) {
    long bytes = json.sizeOf(type.configuration().get("length_bytes"), "length_bytes");
    if (bytes < 1 || bytes > LONGEST_TEXT) {
      throw json.invalid("length_bytes");
    }
    return (int) bytes;
  }

  private boolean isSharded() {
    List<Metadata> codecs = json.extensions("codecs");
    return codecs.size() == 1 && codecs.getFirst().text("name").equals(SHARDING);
  }

  private Metadata sharding() {
    return json.extensions("codecs").getFirst().configuration();
  }

  private List<Metadata> chunkCodecs() {
    return (isSharded() ? sharding() : json).extensions("codecs");
  }

  private static ByteOrder byteOrder(List<Metadata> codecs) {
    boolean isBig =
        codecs.stream()
            .filter(codec -> codec.text("name").equals("bytes"))
            .anyMatch(
                codec -> codec.configuration().choice("endian", "little", "big").equals("big"));
    return isBig ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
  }

  @Override
  public Storage storage() {
    List<Metadata> transformers = json.extensions("storage_transformers");
    if (!transformers.isEmpty()) {
      throw json.unsupported(
          "the storage transformer " + Quoted.of(transformers.getFirst().text("name")));
    }
    Metadata grid = json.extension(json.get("chunk_grid"), "chunk_grid");
    if (!grid.text("name").equals("regular")) {
      throw json.unsupported("the chunk grid " + Quoted.of(grid.text("name")));
    }
    List<Long> outer = grid.configuration().sizes("chunk_shape");
    List<Long> shape = isSharded() ? sharding().sizes("chunk_shape") : outer;
    int[] order = IntStream.range(0, shape.size()).toArray();
    List<ChunkCodec> codecs = new ArrayList<>();
    boolean isText = type() instanceof ElementType.ListedText;
    boolean isBytes = false;
    for (Metadata codec : chunkCodecs()) {
      String name = codec.text("name");
      if (name.equals(SHARDING)) {
        throw json.unsupported("sharding inside or beside another codec");
      } else if (!isBytes && name.equals("transpose")) {
        order = transposed(order, codec.configuration().sizes("order"));
      } else if (!isBytes && (isText ? ZarrCodecs.listsTexts(name) : name.equals("bytes"))) {
        isBytes = true;
      } else {
        codecs.add(ZarrCodecs.named(name, codec.configuration()));
      }
    }
    if (!isBytes) {
      throw json.invalid("codecs");
    }
    return new Storage(shape, order, codecs, keys(), isSharded() ? shards(outer, shape) : null);
  }

  private int[] transposed(int[] order, List<Long> permutation) {
    List<Long> axes = LongStream.range(0, order.length).boxed().toList();
    if (!permutation.stream().sorted().toList().equals(axes)) {
      throw json.invalid("the order of a transposition");
    }
    return permutation.stream().mapToInt(axis -> order[axis.intValue()]).toArray();
  }

  private KeyEncoding keys() {
    Metadata encoding = json.extension(json.get("chunk_key_encoding"), "chunk_key_encoding");
    return switch (encoding.text("name")) {
      case "default" -> {
        String separator = encoding.configuration().choice("separator", "/", ".");
        yield new KeyEncoding("c" + separator, separator);
      }
      case "v2" -> new KeyEncoding("", encoding.configuration().choice("separator", ".", "/"));
      default -> throw json.unsupported("the key encoding " + Quoted.of(encoding.text("name")));
    };
  }

  private Sharding shards(List<Long> outer, List<Long> inner) {
    if (outer.size() != inner.size()) {
      throw json.invalid("chunk_shape");
    }
    int[] counts = new int[inner.size()];
    int chunkCount = 1;
    for (int axis = 0; axis < counts.length; axis++) {
      long size = inner.get(axis);
      if (size == 0 || outer.get(axis) == 0 || outer.get(axis) % size != 0) {
        throw json.invalid("chunk_shape");
      }
      if (outer.get(axis) / size > MOST_INNER_CHUNKS / chunkCount) {
        throw json.unsupported("shards of over " + MOST_INNER_CHUNKS + " chunks");
      }
      counts[axis] = (int) (outer.get(axis) / size);
      chunkCount *= counts[axis];
    }
    List<Metadata> codecs = sharding().extensions("index_codecs");
    if (codecs.isEmpty()) {
      throw json.invalid("index_codecs");
    }
    for (int i = 0; i < codecs.size(); i++) {
      String name = codecs.get(i).text("name");
      if (!name.equals(i == 0 ? "bytes" : "crc32c")) {
        throw json.unsupported("a shard index with the codec " + Quoted.of(name));
      }
    }
    boolean isFirst = sharding().choice("index_location", "end", "start").equals("start");
    return new Sharding(counts, chunkCount, isFirst, byteOrder(codecs), codecs.size() - 1);
  }
}
