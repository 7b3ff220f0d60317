package dev.rowsieve.formats.store.read;

import dev.rowsieve.formats.codec.ChunkBuffer;
import dev.rowsieve.formats.matrix.DecodePipeline;
import dev.rowsieve.formats.store.ChunkStore;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// Slabs of whole bands, each of which one thread decodes and puts together in memory.
final class BandSlabs implements Slabs {
  private static final int MOST_CHUNKS = 1 << 12;
  private static final long LARGEST_BAND = 64 << 20;

  /// What says where a chunk lies.
  private static final int PLACE_BYTES = 512;

  private final ChunkGrid grid;
  private final ChunkStore store;
  private final int bandsPerSlab;
  private final DecodePipeline<Bands> pipeline;
  private long nextBand;

  BandSlabs(ChunkGrid grid, int threads) {
    this.grid = grid;
    bandsPerSlab = bandsPerSlab(grid);
    store = grid.array.chunks().get();
    pipeline = new DecodePipeline<>(threads, Bands::new);
  }

  /// Whether so many threads have room for bands of this size.
  static boolean fit(ChunkGrid grid, int threads, long memory) {
    long bandBytes = (long) grid.bandRows * grid.rowBytes;
    if (bandBytes > LARGEST_BAND || grid.chunksPerBand > MOST_CHUNKS) {
      return false;
    }
    long pieceBytes =
        bandsPerSlab(grid) * (bandBytes + (long) PLACE_BYTES * grid.chunksPerBand)
            + ChunkBuffer.memory(grid.array.layout().bytes());
    return pieceBytes * DecodePipeline.depth(threads) <= memory;
  }

  private static int bandsPerSlab(ChunkGrid grid) {
    long wanted = Math.min(grid.bandCount, USUAL_BYTES / grid.bandRows / grid.rowBytes);
    return Math.clamp(wanted, 1, MOST_CHUNKS / grid.chunksPerBand);
  }

  @Override
  public @Nullable Slab next() {
    Bands bands = pipeline.next();
    return bands == null ? null : new Slab(bands.rows, bands.rowCount);
  }

  @Override
  public void close() {
    try (store) {
      pipeline.close();
    }
  }

  private final class Bands implements DecodePipeline.Piece {
    private final ChunkBuffer buffer = new ChunkBuffer(grid.array.layout().bytes());
    private final List<ChunkStore.@Nullable StoredChunk> chunks = new ArrayList<>();
    private byte[] rows = new byte[0];
    private long firstBand;
    private int rowCount;

    @Override
    public boolean load() {
      chunks.clear();
      firstBand = nextBand;
      for (; nextBand < Math.min(grid.bandCount, firstBand + bandsPerSlab); nextBand++) {
        for (int chunk = 0; chunk < grid.chunksPerBand; chunk++) {
          chunks.add(grid.find(store, nextBand, chunk));
        }
      }
      return !chunks.isEmpty();
    }

    @Override
    public void decode() {
      if (rows.length == 0) {
        rows = new byte[bandsPerSlab * grid.bandRows * grid.rowBytes];
      }
      rowCount = 0;
      for (int band = 0; band < chunks.size() / grid.chunksPerBand; band++) {
        int count = grid.rowsIn(firstBand + band);
        for (int chunk = 0; chunk < grid.chunksPerBand; chunk++) {
          StridedBytes part = grid.decode(chunks.get(band * grid.chunksPerBand + chunk), buffer);
          grid.scatter(part, chunk, count, rows, rowCount * grid.rowBytes);
        }
        rowCount += count;
      }
    }

    @Override
    public void close() {
      buffer.close();
    }
  }
}
