package dev.rowsieve.formats.zarr;

import dev.rowsieve.formats.codec.ChunkCodec;
import dev.rowsieve.formats.table.Quoted;

/// Zarr's codecs by name. Version 3 takes those of numcodecs under a prefix.
final class ZarrCodecs {
  private static final String NUMCODECS = "numcodecs.";
  private static final int LARGEST_ELEMENT = 1 << 24;

  private ZarrCodecs() {}

  /// Whether it makes the chunks of an `ElementType.ListedText`.
  static boolean listsTexts(String name) {
    return name.equals("vlen-utf8") || name.equals("vlen-bytes");
  }

  /// A codec from bytes to bytes.
  static ChunkCodec named(String name, Metadata settings) {
    String own = name.startsWith(NUMCODECS) ? name.substring(NUMCODECS.length()) : name;
    return switch (own) {
      case "blosc" -> ChunkCodec.BLOSC;
      case "zstd" -> ChunkCodec.ZSTD;
      case "gzip" -> ChunkCodec.GZIP;
      case "zlib" -> ChunkCodec.ZLIB;
      case "lz4" -> ChunkCodec.LZ4_BLOCK;
      case "fletcher32" -> ChunkCodec.FLETCHER32;
      case "crc32c" -> {
        if (settings.choice("location", "end", "start").equals("start")) {
          throw settings.unsupported("a checksum before each chunk");
        }
        yield ChunkCodec.CRC32C;
      }
      case "shuffle" -> {
        Object given = settings.get("elementsize");
        long size = given == null ? Integer.BYTES : settings.sizeOf(given, "elementsize");
        yield ChunkCodec.shuffle(Math.clamp(size, 1, LARGEST_ELEMENT));
      }
      // It rounds as it writes, and leaves nothing to undo.
      case "bitround" -> _ -> {};
      default -> throw settings.unsupported("the codec " + Quoted.of(name));
    };
  }
}
