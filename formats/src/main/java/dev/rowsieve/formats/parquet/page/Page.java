package dev.rowsieve.formats.parquet.page;

import static java.util.Objects.requireNonNull;

import com.github.luben.zstd.ZstdDecompressCtx;
import com.github.luben.zstd.ZstdException;
import dev.rowsieve.engine.disk.Faults;
import dev.rowsieve.formats.bytes.ByteAccess;
import dev.rowsieve.formats.codec.Zstd;
import dev.rowsieve.formats.matrix.DecodePipeline;
import dev.rowsieve.formats.parquet.encoding.ByteCursor;
import dev.rowsieve.formats.parquet.encoding.Codec;
import dev.rowsieve.formats.parquet.encoding.MalformedParquet;
import dev.rowsieve.formats.parquet.encoding.PageBytes;
import dev.rowsieve.formats.parquet.footer.ColumnChunk;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/// Room for one page, which is used again and again. A page of ordinary size is decompressed once,
/// on any thread. DuckDB's have over 100 MB: for such a page, each cursor decompresses for itself
/// as it goes. Levels come first and are short, so that repeats little.
final class Page implements DecodePipeline.Piece, PageBytes {
  final PageHeader header = new PageHeader();
  private final PageSequence sequence;
  private final ByteAccess file;
  private final int heldBytes;
  private final ByteCursor stored = new ByteCursor();
  private final CRC32 checksum = new CRC32();
  private @Nullable ColumnChunk chunk;
  private @Nullable ZstdDecompressCtx zstd;
  private byte[] packed = new byte[0];
  private byte[] plain = new byte[0];

  Page(PageSequence sequence, ByteAccess file, int heldBytes) {
    this.sequence = sequence;
    this.file = file;
    this.heldBytes = heldBytes;
  }

  ColumnChunk chunk() {
    return requireNonNull(chunk);
  }

  @Override
  public boolean load() {
    chunk = sequence.next(header);
    return chunk != null;
  }

  @Override
  public int size() {
    return codec() == Codec.UNCOMPRESSED ? header.storedSize : header.size;
  }

  /// The bytes at the start that are never compressed.
  private int levelBytes() {
    return header.repetitionBytes + header.definitionBytes;
  }

  /// Some writers store nothing for no values, which is no valid input to a decompressor.
  private Codec codec() {
    return header.isCompressed && header.storedSize > levelBytes()
        ? chunk().codec()
        : Codec.UNCOMPRESSED;
  }

  private boolean isHeld() {
    return Math.max(header.size, header.storedSize) <= heldBytes;
  }

  @Override
  public void decode() {
    if (!isHeld()) {
      if (header.hasChecksum) {
        packed = room(packed, heldBytes);
        readStored(packed);
      }
      return;
    }
    plain = room(plain, size());
    if (codec() == Codec.UNCOMPRESSED) {
      readStored(plain);
      return;
    }
    packed = room(packed, header.storedSize);
    readStored(packed);
    int levels = levelBytes();
    System.arraycopy(packed, 0, plain, 0, levels);
    if (codec() == Codec.ZSTD) {
      decodeZstd(levels);
      return;
    }
    try (ByteCursor.Source source =
        codec().decompress(stored.over(packed, levels, header.storedSize), size() - levels)) {
      source.fill(plain, levels, size());
      source.finish();
    }
  }

  /// In one call, which is much faster than a stream.
  private void decodeZstd(int levels) {
    zstd = zstd == null ? Zstd.newContext() : zstd;
    try {
      int found =
          zstd.decompressByteArray(
              plain, levels, size() - levels, packed, levels, header.storedSize - levels);
      MalformedParquet.require(found == size() - levels, "a page is shorter than it claims");
    } catch (ZstdException e) {
      throw MalformedParquet.damaged("a page cannot be decompressed: " + Faults.reason(e));
    }
  }

  private static byte[] room(byte[] array, int size) {
    return array.length >= size + ByteCursor.SLACK
        ? array
        : new byte[size + size / 8 + ByteCursor.SLACK];
  }

  /// Reads the page into `buffer`, piece after piece if it is larger, and compares its checksum.
  private void readStored(byte[] buffer) {
    ByteCursor.Source source = ByteCursor.Source.of(file, header.storedStart);
    checksum.reset();
    for (int left = header.storedSize, count; left > 0; left -= count) {
      count = Math.min(left, buffer.length);
      source.fill(buffer, 0, count);
      if (header.hasChecksum) {
        checksum.update(buffer, 0, count);
      }
    }
    MalformedParquet.require(
        !header.hasChecksum || (int) checksum.getValue() == header.checksum,
        "a page does not match its checksum");
  }

  @Override
  public ByteCursor open(ByteCursor cursor, long offset) {
    MalformedParquet.require(offset <= size(), "a part of a page lies outside it");
    if (isHeld()) {
      return cursor.over(plain, (int) offset, size());
    }
    int levels = levelBytes();
    if (offset < levels || codec() == Codec.UNCOMPRESSED) {
      return storedFrom(cursor, offset);
    }
    ByteCursor.Source source =
        codec().decompress(storedFrom(new ByteCursor(), levels), size() - levels);
    cursor.over(source, levels, size(), ByteCursor.STEP).skip(offset - levels);
    return cursor;
  }

  private ByteCursor storedFrom(ByteCursor cursor, long offset) {
    ByteCursor.Source source = ByteCursor.Source.of(file, header.storedStart + offset);
    return cursor.over(source, offset, header.storedSize, ByteCursor.STEP);
  }

  @Override
  public void close() {
    if (zstd != null) {
      zstd.close();
    }
  }
}
