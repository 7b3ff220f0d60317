package dev.rowsieve.formats.hdf5;

import dev.rowsieve.formats.codec.ChunkCodec;
import dev.rowsieve.formats.table.Quoted;
import io.jhdf.object.message.FilterPipelineMessage;
import java.util.List;
import java.util.Map;

/// The codecs for HDF5's filters, which have registered numbers.
final class Hdf5Filters {
  private static final int SHUFFLE = 2;

  private static final Map<Integer, ChunkCodec> READ =
      Map.of(
          1, ChunkCodec.ZLIB,
          3, ChunkCodec.FLETCHER32,
          32000, ChunkCodec.LZF,
          32001, ChunkCodec.BLOSC,
          32004, ChunkCodec.LZ4_BLOCKS,
          32015, ChunkCodec.ZSTD);

  /// A file need not hold a filter's name.
  private static final Map<Integer, String> OTHERS =
      Map.of(
          4, "szip",
          5, "nbit",
          6, "scaleoffset",
          307, "bzip2",
          32008, "bitshuffle",
          32013, "zfp",
          32026, "blosc2");

  private Hdf5Filters() {}

  /// In the order in which they were applied.
  static List<ChunkCodec> of(Hdf5File file, String path, ObjectMessages header) {
    if (!header.has(ObjectMessages.FILTERS)) {
      return List.of();
    }
    return header.parsed(ObjectMessages.FILTERS, FilterPipelineMessage.class).getFilters().stream()
        .map(filter -> codec(file, path, filter))
        .toList();
  }

  private static ChunkCodec codec(
      Hdf5File file, String path, FilterPipelineMessage.FilterInfo filter) {
    if (filter.getId() == SHUFFLE) {
      if (filter.getData()[0] < 1) {
        throw file.damaged("a shuffle has no element size");
      }
      return ChunkCodec.shuffle(filter.getData()[0]);
    }
    ChunkCodec codec = READ.get(filter.getId());
    if (codec == null) {
      throw file.source()
          .refusal(
              Quoted.whole(path)
                  + " needs the HDF5 filter "
                  + Quoted.of(OTHERS.getOrDefault(filter.getId(), filter.getName()))
                  + " (number "
                  + filter.getId()
                  + "), which is not read. Save it with gzip, as h5repack -f GZIP=4 does.");
    }
    return codec;
  }
}
