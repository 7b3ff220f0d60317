package dev.rowsieve.formats.hdf5;

import dev.rowsieve.formats.codec.ChunkCodec;
import dev.rowsieve.formats.store.ChunkStore;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/// The chunks of a data set. It takes over the file that it is given.
final class Hdf5Chunks implements ChunkStore {
  private static final int ALL_FILTERS = -1;

  private final Hdf5File file;
  private final Function<long[], @Nullable StoredChunk> finder;
  private final HeapTexts texts;

  private Hdf5Chunks(Hdf5File file, Function<long[], @Nullable StoredChunk> finder) {
    this.file = file;
    this.finder = finder;
    texts = new HeapTexts(file);
  }

  /// So many `bytes` side by side, in pieces of whole rows.
  static ChunkStore contiguous(Hdf5File file, long address, long bytes, int pieceBytes) {
    return new Hdf5Chunks(
        file,
        place -> {
          long start = place[0] * pieceBytes;
          return buffer -> {
            int length = (int) Math.min(pieceBytes, bytes - start);
            file.readData(address + start, buffer.room(pieceBytes), length);
            buffer.advance(pieceBytes);
          };
        });
  }

  static ChunkStore indexed(
      Hdf5File file, DataLayout.Chunked layout, ChunkSpace space, List<ChunkCodec> filters) {
    ChunkIndex index;
    try {
      index = file.parse(() -> ChunkIndex.open(file, layout, space));
    } catch (RuntimeException e) {
      file.close();
      throw e;
    }
    return new Hdf5Chunks(
        file,
        place -> {
          ChunkIndex.Entry entry = file.<ChunkIndex.@Nullable Entry>parse(() -> index.find(place));
          if (entry == null) {
            return null;
          }
          boolean isPlain = !layout.filtersEdges() && space.isAtEdge(place);
          return stored(file, entry, filters, isPlain ? ALL_FILTERS : entry.skipped());
        });
  }

  private static StoredChunk stored(
      Hdf5File file, ChunkIndex.Entry entry, List<ChunkCodec> filters, int skipped) {
    long _ = file.position(entry.address(), entry.size());
    return buffer -> {
      file.readData(entry.address(), buffer.room(entry.size()), (int) entry.size());
      buffer.advance((int) entry.size());
      for (int i = filters.size() - 1; i >= 0; i--) {
        if ((skipped >>> i & 1) == 0) {
          filters.get(i).decode(buffer);
        }
      }
    };
  }

  @Override
  public @Nullable StoredChunk find(long[] place) {
    return finder.apply(place);
  }

  @Override
  public String heapText(byte[] chunk, int offset) {
    return texts.read(chunk, offset);
  }

  @Override
  public void close() {
    file.close();
  }
}
