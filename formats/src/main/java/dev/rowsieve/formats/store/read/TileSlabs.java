package dev.rowsieve.formats.store.read;

import static java.util.Objects.requireNonNull;

import dev.rowsieve.formats.bytes.ByteAccess;
import dev.rowsieve.formats.codec.ChunkBuffer;
import dev.rowsieve.formats.matrix.DecodePipeline;
import dev.rowsieve.formats.matrix.ReadContext;
import dev.rowsieve.formats.stash.Stash;
import dev.rowsieve.formats.store.ChunkStore;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/// Slabs from bands that are too large for memory, as when each chunk holds whole columns.
///
/// Threads decode single chunks into tiles: their part of the band, in C order. A band's tiles go
/// to a stash, and each slab takes a few rows of every tile. A band of one tile needs no stash.
final class TileSlabs implements Slabs {
  private static final int LARGEST_SLAB = 16 << 20;

  /// What a slab should take of each tile, so that the reads are not too many.
  private static final int SHORTEST_READ = 32 << 10;

  private final ChunkGrid grid;
  private final ReadContext context;
  private final ChunkStore store;
  private final DecodePipeline<Tile> pipeline;
  private final Stash stash;
  private final int elementBytes;
  private final int slabRows;
  private final BitSet absent = new BitSet();
  private ByteAccess tiles;
  private byte[] rows = new byte[0];
  private byte[] part = new byte[0];
  private long loadedBand;
  private int loadedChunk;
  private long band = -1;
  private int rowsInBand;
  private int row;

  /// The stash stays in what the threads leave of `memory`. One thread may need more than all.
  TileSlabs(ChunkGrid grid, ReadContext context, long memory) {
    this.grid = grid;
    this.context = context;
    elementBytes = grid.array.type().bytes();
    long slabBytes = Math.max(USUAL_BYTES, (long) SHORTEST_READ * grid.chunksPerBand);
    slabBytes = Math.min(slabBytes, Math.min(LARGEST_SLAB, memory / 16));
    slabRows = Math.clamp(slabBytes / grid.rowBytes, 1, grid.bandRows);
    long tileBytes = ChunkBuffer.memory(grid.array.layout().bytes());
    long room = Math.max(0, memory - 2 * slabBytes);
    int threads = Math.clamp(room / tileBytes - 2, 1, context.resources().threads());
    store = grid.array.chunks().get();
    pipeline = new DecodePipeline<>(threads, Tile::new);
    room -= Math.min(room, DecodePipeline.depth(threads) * tileBytes);
    stash = new Stash(context.resources().spillDirectory(), room);
    tiles = stash.access();
  }

  @Override
  public @Nullable Slab next() {
    if (row == rowsInBand) {
      if (band + 1 == grid.bandCount) {
        return null;
      }
      rowsInBand = grid.rowsIn(++band);
      row = 0;
      collectTiles();
    }
    if (rows.length == 0) {
      rows = new byte[slabRows * grid.rowBytes];
    }
    int count = Math.min(slabRows, rowsInBand - row);
    long tileStart = 0;
    for (int chunk = 0; chunk < grid.chunksPerBand; chunk++) {
      StridedBytes elements = grid.filled();
      if (!absent.get(chunk)) {
        int[] strides = StridedBytes.dense(grid.extent(chunk, count), elementBytes);
        int length = count * strides[0];
        part = part.length < length ? new byte[length] : part;
        tiles.read(
            tileStart + (long) row * strides[0], MemorySegment.ofArray(part).asSlice(0, length));
        tileStart += (long) rowsInBand * strides[0];
        elements = new StridedBytes(part, 0, strides);
      }
      grid.scatter(elements, chunk, count, rows, 0);
    }
    row += count;
    return new Slab(rows, count);
  }

  private void collectTiles() {
    stash.clear();
    for (int chunk = 0; chunk < grid.chunksPerBand; chunk++) {
      context.checkCancellation();
      Tile tile = requireNonNull(pipeline.next());
      absent.set(chunk, tile.stored == null);
      if (grid.chunksPerBand == 1) {
        tiles = ByteAccess.of(tile.buffer.bytes());
      } else if (tile.stored != null) {
        stash.append(MemorySegment.ofArray(tile.buffer.bytes()).asSlice(0, tile.length));
      }
    }
  }

  @Override
  public void close() {
    try (store;
        stash) {
      pipeline.close();
    }
  }

  private final class Tile implements DecodePipeline.Piece {
    private final ChunkBuffer buffer = new ChunkBuffer(grid.array.layout().bytes());
    private ChunkStore.@Nullable StoredChunk stored;
    private int[] extent = new int[0];
    private int length;

    @Override
    public boolean load() {
      if (loadedBand == grid.bandCount) {
        return false;
      }
      stored = grid.find(store, loadedBand, loadedChunk);
      extent = grid.extent(loadedChunk, grid.rowsIn(loadedBand));
      loadedChunk = (loadedChunk + 1) % grid.chunksPerBand;
      loadedBand += loadedChunk == 0 ? 1 : 0;
      return true;
    }

    @Override
    public void decode() {
      if (stored == null) {
        return;
      }
      StridedBytes elements = grid.decode(stored, buffer);
      int[] strides = StridedBytes.dense(extent, elementBytes);
      length = extent[0] * strides[0];
      if (elements.offset() != 0 || !Arrays.equals(elements.strides(), strides)) {
        try {
          elements.copyTo(new StridedBytes(buffer.room(length), 0, strides), extent, elementBytes);
        } catch (IOException e) {
          throw new UncheckedIOException("a tile is no larger than its chunk", e);
        }
        buffer.advance(length);
      }
    }

    @Override
    public void close() {
      buffer.close();
    }
  }
}
