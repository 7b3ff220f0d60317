package dev.rowsieve.formats.parquet.write;

import dev.rowsieve.formats.parquet.encoding.Codec;

/// How a column chunk is stored.
///
/// @param codec any but Brotli and LZO
/// @param splitsBytes whether values have the encoding BYTE_STREAM_SPLIT, and not PLAIN
/// @param hasOldDictionary whether a dictionary's encoding has the name that Parquet 1.0 gave it
public record ColumnLayout(Codec codec, boolean splitsBytes, boolean hasOldDictionary) {
  public static ColumnLayout plain(Codec codec) {
    return new ColumnLayout(codec, false, false);
  }
}
