package dev.rowsieve.formats.zarr;

import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.formats.bytes.NamedSource;
import dev.rowsieve.formats.codec.ChunkBuffer;
import dev.rowsieve.formats.codec.ChunkCodec;
import dev.rowsieve.formats.store.ChunkStore;
import dev.rowsieve.formats.table.Quoted;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import org.jspecify.annotations.Nullable;

/// The chunks of an array, each a file or a part of a shard. It takes over the keys.
final class ZarrChunks implements ChunkStore {
  private static final int ENTRY_BYTES = 2 * Long.BYTES;
  private static final long ABSENT = -1;
  private static final int HELD_BYTES = 4 << 20;

  /// What holding a shard takes besides its index.
  private static final int SHARD_BYTES = 1024;

  /// A shard that cannot be read by position is decompressed again for each chunk. That is borne if
  /// it has few chunks, or is small.
  private static final int FEW_CHUNKS = 32;

  private static final int SMALL_SHARD = 256 << 10;

  private record Shard(ZarrKeys.Value value, ByteBuffer index) {}

  private final NamedSource source;
  private final ZarrKeys keys;
  private final String prefix;
  private final ArrayMetadata.Storage storage;
  private final LinkedHashMap<String, Shard> shards = new LinkedHashMap<>();

  ZarrChunks(NamedSource source, ZarrKeys keys, String prefix, ArrayMetadata.Storage storage) {
    this.source = source;
    this.keys = keys;
    this.prefix = prefix;
    this.storage = storage;
  }

  @Override
  public @Nullable StoredChunk find(long[] place) {
    ArrayMetadata.Sharding sharding = storage.sharding();
    if (sharding == null) {
      ZarrKeys.Value value = keys.find(prefix + storage.keys().key(place));
      return value == null ? null : stored(value, 0, value.size());
    }
    long[] outer = new long[place.length];
    int entry = 0;
    for (int axis = 0; axis < place.length; axis++) {
      int count = sharding.counts()[axis];
      outer[axis] = place[axis] / count;
      entry = entry * count + (int) (place[axis] % count);
    }
    String key = prefix + storage.keys().key(outer);
    Shard shard = shard(key, sharding);
    if (shard == null) {
      return null;
    }
    long position = shard.index.getLong(entry * ENTRY_BYTES);
    long size = shard.index.getLong(entry * ENTRY_BYTES + Long.BYTES);
    if (position == ABSENT && size == ABSENT) {
      return null;
    }
    if (position < 0 || size < 0 || position > shard.value.size() - size) {
      throw damaged(key, "it points beyond the shard's end");
    }
    return stored(shard.value, position, size);
  }

  private StoredChunk stored(ZarrKeys.Value value, long position, long size) {
    return buffer -> {
      value.read(position, buffer.room(size), (int) size);
      buffer.advance((int) size);
      for (ChunkCodec codec : storage.codecs().reversed()) {
        codec.decode(buffer);
      }
    };
  }

  private @Nullable Shard shard(String key, ArrayMetadata.Sharding sharding) {
    Shard shard = shards.get(key);
    if (shard == null) {
      ZarrKeys.Value value = keys.find(key);
      if (value == null) {
        return null;
      }
      if (!value.isSeekable() && sharding.chunkCount() > FEW_CHUNKS && value.size() > SMALL_SHARD) {
        throw source.refusal(
            "the zip archive compresses the shard "
                + Quoted.whole(key)
                + ", so its chunks cannot be reached. Unzip it, or zip it with -0.");
      }
      shard = new Shard(value, index(key, value, sharding));
      if (shards.size() > HELD_BYTES / (SHARD_BYTES + sharding.chunkCount() * ENTRY_BYTES)) {
        shards.pollFirstEntry();
      }
    }
    shards.putLast(key, shard);
    return shard;
  }

  private ByteBuffer index(String key, ZarrKeys.Value value, ArrayMetadata.Sharding sharding) {
    int length = sharding.chunkCount() * ENTRY_BYTES + sharding.checksums() * Integer.BYTES;
    if (value.size() < length) {
      throw damaged(key, "the shard is too short for it");
    }
    try (ChunkBuffer buffer = new ChunkBuffer(length)) {
      value.read(sharding.indexIsFirst() ? 0 : value.size() - length, buffer.room(length), length);
      buffer.advance(length);
      for (int i = 0; i < sharding.checksums(); i++) {
        ChunkCodec.CRC32C.decode(buffer);
      }
      return buffer.view().order(sharding.order());
    } catch (IOException e) {
      throw damaged(key, String.valueOf(e.getMessage()));
    }
  }

  private RowsieveException damaged(String key, String finding) {
    return source.refusal(
        "the index of the shard "
            + Quoted.whole(key)
            + " is damaged or truncated: "
            + finding
            + ". Copy or save it again.");
  }

  @Override
  public void close() {
    keys.close();
  }
}
